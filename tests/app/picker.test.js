import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { openApp, ROWS } from "../support/app.js";
import { ROOT, until } from "../support/command.js";
import { page, shell, USUAL } from "../support/site.js";

const MARKUP = readFileSync(path.join(ROOT, "fixtures/pages/styled-cards.html"), "utf8");
const CARD = ".css-1x9zk3 > :nth-child";

test("real clicks in the styled, inert page pick the entries and their parts, and leave out a stray", async (t) => {
  const { triage, site, window } = await openApp(t);
  site.put("/site.css", { type: "text/css", body: '@import "/colours.css"; .Card_root__a81Kd { padding: 60px }' });
  site.put("/colours.css", { type: "text/css", body: "h1 { color: rgb(1, 2, 3) }" });
  await window.type("[name=target]", site.put("/updates", MARKUP));
  await window.click("button", "Point at an entry");

  const looks = () => {
    const page = document.querySelector("iframe").contentDocument;
    const style = (css) => getComputedStyle(page.querySelector(css));
    return [page.title, style("h1").color, style(".Card_name__x7Yq2").fontWeight, style("body").marginTop].join();
  };
  await until("the styles", async () => (await window.evaluate(looks)) === "Harbourline updates,rgb(1, 2, 3),700,40px");
  await window.pointInPage(`${CARD}(1) a`, { clicks: false });
  await until("the outline", () => window.evaluate(() => document.querySelector(".outline").offsetHeight > 200));

  await window.pointInPage(`${CARD}(1) a`);
  await window.expect(".count[data-tool=selector]", ["4"]);
  for (const [tool, target] of [
    ["Title", `${CARD}(2) .Card_name__x7Yq2`],
    ["Date", `${CARD}(2) span:last-child`],
    ["Body", `${CARD}(4) .Card_text__9fQ1z p`],
    ["Exclude", `${CARD}(3) h3`],
  ]) {
    await window.click(".tools button", tool);
    await window.pointInPage(target);
  }
  await window.expect(".panel [aria-label=Preview] .title", ["Label printing v1", "Pallet rates", "Tariff codes"]);
  await window.click("button", "Use these entries");
  await window.click("[type=submit]", "Add");
  await window.expect(ROWS, ["Label printing v1", "Pallet rates", "Tariff codes"]);
  const [{ date, rawContent }] = (await triage.json("entries")).entries;
  assert.deepEqual([date, rawContent], ["2026-04-02", "The v1 label endpoint will be removed.\nMove to v2."]);
  assert.deepEqual(site.received("/tracker"), []);

  // The site's next build makes all its names anew.
  const rebuilt = MARKUP.replace(/__\w{5}/g, "__Zz9Zz")
    .replaceAll("1x9zk3", "7pq")
    .replaceAll("bdVaJa", "kXyQwe");
  site.put("/updates", rebuilt.replace("Pallet rates", "Crate rates").replace("Quotes can", "We"));
  const report = await triage.json("check");
  assert.deepEqual(
    [report.sourceSummary[0].entriesFound, report.entries.map((it) => [it.title, it.date])],
    [3, [["Crate rates", "2026-03-20"]]],
  );
});

test("a page that is built by its script is shown as the checker gets it, and the selector can be edited", async (t) => {
  const { site, window } = await openApp(t);
  site.put("/posts", page(USUAL));
  await window.type("[name=target]", site.put("/app", shell()));
  await window.click("button", "Point at an entry");
  await window.pointInPage("article p");
  await window.expect(".count[data-tool=selector]", ["4"]);
  await window.click(".panel summary");
  await window.type(".panel [name=selector]", ":not(:last-child)");
  await window.expect(".panel [aria-label=Preview] strong", ["3 entries found"]);
});
