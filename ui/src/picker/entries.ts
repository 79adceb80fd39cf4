/** From a click to the entries of a page. */

import { ancestorsOf, namesOf, tagOf, traitsOf } from "./names";

const HEADINGS = "h1, h2, h3, h4, h5, h6, dt";
/** They hold entries or parts of them, and are none. */
const STRUCTURE = "body, main, table, thead, tbody, td, th, ul, ol, dl";
const MONTH = "\\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
const DAY_OR_VERSION = new RegExp(
  `${MONTH} \\d\\d?\\b|\\b\\d\\d?(st|nd|rd|th|\\.)? ${MONTH}|\\d+[-./年月] ?\\d+[-./月日]|\\bv(ersion)? ?\\d`,
  "i",
);

const textOf = (element: Element) => element.textContent.trim();
export const isDated = (element: Element) =>
  !!element.querySelector("time") || DAY_OR_VERSION.test(textOf(element).slice(0, 120));

/** Those that show. An invalid selector matches nothing, and the preview says what is wrong with it. */
export function matchesOf(root: ParentNode, selector: string | undefined): Element[] {
  try {
    return selector
      ? [...root.querySelectorAll(selector)].filter((it) => it.getClientRects().length > 0 && textOf(it))
      : [];
  } catch {
    return [];
  }
}

/** Hovering asks for the same groups again and again. */
const groups = new WeakMap<Element, Element[]>();

/** The elements that are named as this one is, and that stand where it does if it has no name of its own. */
function alike(element: Element): Element[] {
  const known = groups.get(element);
  if (known) return known;
  const chain = (it: Element) => [it, ...ancestorsOf(it)];
  const traits = chain(element).map((it) => traitsOf(it).filter((trait) => !trait.startsWith("#")));
  const resembles = (other: Element, level: number) => {
    const wanted = traits[level] ?? [];
    return wanted.length === 0 || wanted.some((trait) => other.matches(trait));
  };
  const path = chain(element)
    .slice(0, traits[0]?.length ? 2 : undefined)
    .map(tagOf)
    .reverse()
    .join(" > ");
  const found = matchesOf(element.ownerDocument, path).filter((it) => chain(it).slice(0, 3).every(resembles));
  groups.set(element, found);
  return found;
}

/** The lines above an element that could open its entry: the nearest dated line, and headings of rising rank. */
function headsAbove(element: Element): Element[] {
  const heads: Element[] = [];
  let rank = (element.matches(HEADINGS) ? element : element.querySelector(HEADINGS))?.localName ?? "z";
  for (let it = element.previousElementSibling; it; it = it.previousElementSibling) {
    const isHeading = it.matches(HEADINGS);
    const isDateLine =
      rank === "z" && heads.length === 0 && it.localName !== element.localName && textOf(it).length < 60 && isDated(it);
    if (isHeading ? it.localName < rank : isDateLine) heads.push(it);
    if (isHeading && it.localName < rank) rank = it.localName;
  }
  return heads;
}

/** What a click could mean, from the element itself outwards. */
export function candidatesAt(target: Element): Element[] {
  const outwards = [target, ...ancestorsOf(target)].flatMap((element) => [element, ...headsAbove(element)]);
  return outwards.filter((it) => !it.matches(STRUCTURE) && alike(it).length > 1);
}

/** How much an element and its like look like a changelog's entries. */
function promise(element: Element): number {
  const group = alike(element).slice(0, 40);
  const share = (holds: (it: Element) => boolean) => group.filter(holds).length / group.length;
  const titleOf = (it: Element) => (it.matches(HEADINGS) ? it : it.querySelector(HEADINGS));
  // "Added" and "Fixed" come again and again, and titles do not.
  const variety = (texts: (string | undefined)[]) => new Set(texts.filter(Boolean)).size / group.length;
  const titled = variety(group.map((it) => titleOf(it)?.textContent));
  const dated = share(isDated) * variety(group.map((it) => textOf(it).slice(0, 120)));
  const isBox = share(
    (it) => !it.matches(`${HEADINGS}, p, a`) && it.querySelectorAll("*").length > 2 && textOf(it).length > 60,
  );
  return 1.5 * dated + 1.6 * titled + 0.5 * isBox + (element.matches("article, tr") ? 0.5 : 0);
}

/** The likeliest of the candidates. One that lumps the entries so far together has to be much better. */
export function likeliest(candidates: Element[]): Element | undefined {
  let best = candidates[0];
  for (const candidate of candidates.slice(1)) {
    if (!best) break;
    const lumps = alike(best).length / alike(candidate).length;
    const isBoxOfEach = candidate.contains(best) && lumps < 1.05;
    const needed = isBoxOfEach ? -0.01 : 0.2 + Math.min(promise(best), 1) * Math.log2(Math.max(1, lumps)) * 0.5;
    if (promise(candidate) - promise(best) > needed) best = candidate;
  }
  return best;
}

/** Of the candidates that give as many entries, one is enough: `chosen` if it is among them. The most entries first. */
export function levels(candidates: Element[], chosen: Element): Element[] {
  const byCount = new Map([...candidates, chosen].map((it) => [alike(it).length, it]));
  return [...byCount].sort(([a], [b]) => b - a).map(([, element]) => element);
}

/** The sturdiest selector that matches all like this element, and little else. */
export function selectorFor(element: Element): string {
  const wanted = new Set(alike(element));
  const fit = (css: string) => {
    const found = matchesOf(element.ownerDocument, css);
    return (2 * found.filter((it) => wanted.has(it)).length) / (found.length + wanted.size);
  };
  const fits = namesOf(element).map(({ css }) => ({ css, fit: fit(css) }));
  return fits.reduce((best, next) => (next.fit > best.fit + 0.01 ? next : best)).css;
}
