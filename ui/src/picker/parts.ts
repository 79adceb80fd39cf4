/** From a click inside one entry to the same part of every entry. */

import { matchesOf } from "./entries";
import { ancestorsOf, namesOf, tagOf } from "./names";

export type Part = "titleSelector" | "dateSelector" | "contentSelector";

const INLINE = "a, b, i, em, strong, code, span, svg, svg *";

/** Tells which entry an element belongs to. An entry that is only a heading also has its box, and what follows it. */
export function owners(entries: Element[]): (element: Element) => Element | undefined {
  const boxes = new Map<Element, Element | null>();
  for (const entry of entries) {
    for (const box of [entry, ...ancestorsOf(entry)]) boxes.set(box, boxes.has(box) ? null : entry);
  }
  return (element) => {
    const chain = [element, ...ancestorsOf(element)];
    const at = chain.findIndex((box) => boxes.has(box));
    let box = chain[at];
    if (box && boxes.get(box) === null) {
      for (box = chain[at - 1]; box && !boxes.has(box);) box = box.previousElementSibling ?? undefined;
    }
    return (box && boxes.get(box)) ?? undefined;
  };
}

/** The element that a click on `target` means, if it is in an entry. */
export function partAt(target: Element, part: Part, entries: Element[]): Element | undefined {
  const entry = owners(entries)(target);
  if (!entry) return undefined;
  const within = [target, ...ancestorsOf(target)].filter((it) => it === target || !it.contains(entry) || it === entry);
  if (part === "dateSelector") return within.find((it) => it.localName === "time") ?? target;
  if (part === "titleSelector") return within.find((it) => /^h[1-6]$/.test(it.localName)) ?? target;
  // The body is the widest box that has neither the entry's heading nor its date.
  const heads = [entry.querySelector("h1, h2, h3, h4, h5, h6"), entry.querySelector("time")];
  const boxes = within.filter((it) => it !== entry && !heads.some((head) => it.contains(head)));
  return boxes.at(-1) ?? within.find((it) => !it.matches(INLINE)) ?? target;
}

/** What a part's selector matches in the entries. Of a title or a date, only each entry's first match counts. */
export function partsOf(document: Document, selector: string | undefined, part: Part, entries: Element[]): Element[] {
  const byEntry = Map.groupBy(matchesOf(document, selector), owners(entries));
  byEntry.delete(undefined);
  return [...byEntry.values()].flatMap((found) => (part === "contentSelector" ? found : found.slice(0, 1)));
}

/** The sturdiest selector that finds this part, and its like in most entries. */
export function selectorForPart(element: Element, part: Part, entries: Element[]): string {
  const ownerOf = owners(entries);
  const siblings = [...(element.parentElement?.children ?? [])].filter((it) => it.localName === element.localName);
  const place = `:nth-of-type(${String(siblings.indexOf(element) + 1)})`;
  const names = namesOf(element).map(({ css }) => css);
  const isInPlace = (it: Element) => it.parentElement?.localName === element.parentElement?.localName;

  let best = { css: tagOf(element) + place, reach: 0 };
  for (const css of [...names, ...names.map((name) => name + place)]) {
    const found = partsOf(element.ownerDocument, css, part, entries);
    const own = found.filter((it) => ownerOf(it) === ownerOf(element));
    if (!own.includes(element) || own.some((it) => it.parentElement !== element.parentElement)) continue;
    const reach = new Set(found.filter(isInPlace).map(ownerOf)).size;
    if (reach > best.reach) best = { css, reach };
    if (reach === entries.length) break;
  }
  return best.css;
}
