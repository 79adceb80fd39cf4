import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { setUp, until } from "../support/command.js";
import { Desktop } from "../support/desktop.js";
import { feed, USUAL } from "../support/site.js";

test("the app lives on in the tray, whose menu opens, checks and quits", async (t) => {
  const { triage, site } = await setUp(t);
  await triage.json("sources", "add", site.put("/feed", feed(USUAL)), "--schedule", "manual");
  const desktop = await Desktop.start(t, triage);
  const app = desktop.launch();
  await until("the window", () => desktop.isWindowOpen());

  await desktop.closeWindow();
  assert.deepEqual(await once(desktop.launch(), "exit"), [0, null]);
  await until("a second launch to open the window", () => desktop.isWindowOpen());

  await desktop.closeWindow();
  await desktop.chooseFromTray("Open");
  await until("the menu to open the window", () => desktop.isWindowOpen());

  await desktop.closeWindow();
  assert.equal(site.requests.length, 0);
  await desktop.chooseFromTray("Check now");
  await until("the check", () => site.requests.length === 1);

  const exit = once(app, "exit");
  await desktop.chooseFromTray("Quit");
  assert.deepEqual(await exit, [0, null]);
});

test("the icon has a badge for as long as a BREAKING entry is unseen", async (t) => {
  const { triage, site } = await setUp(t);
  const desktop = await Desktop.start(t, triage);
  const window = await desktop.drive();
  const shows = (badge) =>
    until(`badge: ${badge}`, () => desktop.trayColours().then((it) => it.icon && it.badge === badge));
  await shows(false);

  await triage.json("sources", "add", site.put("/feed", feed(USUAL)));
  await shows(true);
  await window.click("[aria-label=Entries] li button", "BREAKING");
  await shows(false);
});
