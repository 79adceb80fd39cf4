import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setUp, until } from "../support/command.js";
import { Desktop } from "../support/desktop.js";
import { feed, page, POSTS, USUAL } from "../support/site.js";

const ROWS = "[aria-label=Entries] .title";

async function open(t) {
  const { triage, site } = await setUp(t);
  const desktop = await Desktop.start(t, triage);
  return { triage, site, desktop, window: await desktop.drive() };
}

test("a mistake in the form is explained, and a failing source says why and can be mended", async (t) => {
  const { site, window } = await open(t);
  await window.click("button", "Add source");
  await window.type("[name=target]", site.origin + "/moved");
  await window.click("summary");
  await window.type("[name=selector]", "article[");
  await window.click("[type=submit]");
  assert.match(
    await until("the error", () => window.text("dialog [role=alert]")),
    /selector "article\[" is not a valid/,
  );

  await window.type("[name=selector]", "\uE003");
  await window.click("[type=submit]");
  assert.match(await until("the problem", () => window.text(".problem")), /404/);

  site.put("/moved/here", page(USUAL));
  await window.click("button", "Edit source");
  await window.type("[name=target]", "/here");
  await window.click("[type=submit]");
  await until("the entries", async () => (await window.texts(ROWS)).length === 4);
  assert.equal(await window.text(".problem"), undefined);

  await window.press("j");
  await until("the first entry", async () => (await window.text("article h1")) === POSTS.tokens.title);
  assert.equal(await window.text("article figure blockquote"), POSTS.tokens.body);

  await window.click("button", "Remove source");
  await window.click("[type=submit]");
  await until("the welcome", async () => (await window.text("main h2"))?.startsWith("Know what will break"));
});

test("a vendor is added by typing its name", async (t) => {
  const { triage, site } = await setUp(t);
  // The site stands in as a proxy that refuses to connect, so that no request leaves this machine.
  triage.env.HTTPS_PROXY = site.origin;
  const window = await (await Desktop.start(t, triage)).drive();
  await window.click("button", "Add source");
  await window.type("[name=target]", "GitHub");
  await until("the match", () => window.text("label:has(:checked)"));
  await window.click("[type=submit]");
  await until("the source", async () => (await window.text("[aria-label=Entries] h1")) === "GitHub");
  assert.deepEqual((await triage.json("sources", "list")).sources[0].settings, { template: "github" });
});

test("a hostile entry stays text, loads nothing, and its links open in the browser", async (t) => {
  const { triage, site } = await setUp(t);
  const opened = path.join(triage.scratch, "opened");
  writeFileSync(path.join(triage.scratch, "xdg-open"), `#!/bin/sh\necho "$1" >${opened}\n`, { mode: 0o755 });
  triage.env.PATH = `${triage.scratch}:${triage.env.PATH}`;
  const title = "<img src=x onerror=alert(1)>";
  const body = `<script>window.ran = 1</script><img src="${site.origin}/pixel" onerror="window.ran = 1">
    <a href="javascript:window.ran = 1">Bad</a> <a href="/guide" onclick="window.ran = 1">Guide</a>`;
  await triage.json("sources", "add", site.put("/feed", feed([{ date: "2026-03-01", title, body }])));

  const window = await (await Desktop.start(t, triage)).drive();
  await window.click(ROWS);
  await window.click("article a");
  assert.equal(await until("the browser", () => readFileSync(opened, "utf8")), `${site.origin}/guide\n`);
  assert.equal(await window.text("article h1"), title);
  const markup = await window.evaluate(() => [window.ran ?? 0, document.querySelector(".body p").innerHTML]);
  assert.deepEqual(markup, [0, `Bad <a href="${site.origin}/guide">Guide</a>`]);
  assert.deepEqual(site.received("/pixel"), []);
});

test("a damaged database is explained in the window, and left as it was", async (t) => {
  const { triage } = await setUp(t);
  const garbage = "not a database, but something of the user's".repeat(20);
  mkdirSync(path.dirname(triage.database));
  writeFileSync(triage.database, garbage);
  const window = await (await Desktop.start(t, triage)).drive();
  assert.match(await window.text("main"), /The database is damaged/);
  assert.equal(readFileSync(triage.database, "utf8"), garbage);
});

test("the detected recipe can be seen and edited", async (t) => {
  const { triage, site, window } = await open(t);
  await triage.json("sources", "add", site.put("/c", page(USUAL)), "--name", "Acme");
  await until("the entries", () => window.text(ROWS));
  await window.click("nav button", "Acme");
  await window.click("button", "Edit source");
  await window.click("summary", "How entries are found");
  assert.equal(await window.text("dialog code"), "article");
  await window.click("button", "Edit this recipe");
  await window.type("[name=selector]", ":not(:last-child)");
  await window.click("[type=submit]");
  const edited = async () =>
    (await triage.json("sources", "list")).sources[0].recipe.selector === "article:not(:last-child)";
  await until("a check by the edited recipe", edited);
});

test("the links to follow, and the part of their pages to read, are chosen in the form", async (t) => {
  const { triage, site, window } = await open(t);
  const stored = async () => (await triage.json("sources", "list")).sources[0]?.settings.followLinks;
  await window.click("button", "Add source");
  await window.type("[name=target]", site.put("/c", page(USUAL)));
  await window.click("summary", "More options");
  await window.click("[name=followLinks]");
  await window.type("[name=followSelector]", ".post");
  await window.click("button", "Add a condition");
  await window.type("[aria-label=Value]", "API");
  await window.click("[type=submit]");
  assert.deepEqual(await until("the source", stored), {
    selector: ".post",
    conditions: [{ field: "title", operator: "contains", value: "API" }],
    match: "all",
  });

  await window.click("button", "Edit source");
  await window.click("summary", "More options");
  await window.click("button", "Delete this condition");
  await window.click("[type=submit]");
  await until("the edit", async () => (await stored()).conditions.length === 0);
  assert.equal((await stored()).selector, ".post");
});
