/** From a click to the entries of a page, and from a click on a stray match to a selector without it. */

import { ancestorsOf, namesOf, tagOf, traitsOf } from "./names";

const HEADINGS = "h1, h2, h3, h4, h5, h6, dt, summary";
/** A year with more digits around it, a month with a day, or a version. */
const DATE_OR_VERSION = /20\d\d|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.? \d|\d\.\d+\.\d/i;

/** An invalid selector matches nothing. The preview says what is wrong with it. */
export function matchesOf(document: Document, selector: string | undefined): Element[] {
  try {
    return selector ? [...document.querySelectorAll(selector)] : [];
  } catch {
    return [];
  }
}

const alikeCache = new WeakMap<Element, Element[]>();

/** The elements that stand where this one does, and are mostly named as it is. */
function alike(element: Element): Element[] {
  const known = alikeCache.get(element);
  if (known) return known;
  const chain = (it: Element) => [it, ...ancestorsOf(it)];
  const traits = chain(element).map((it) => traitsOf(it).filter((trait) => !trait.startsWith("#")));
  const resembles = (other: Element, level: number) => {
    const wanted = traits[level] ?? [];
    return level > 2 || wanted.length === 0 || wanted.some((trait) => other.matches(trait));
  };
  const path = chain(element).map(tagOf).reverse().join(" > ");
  const found = matchesOf(element.ownerDocument, path).filter(
    (it) => it.textContent.trim() && chain(it).every(resembles),
  );
  alikeCache.set(element, found);
  return found;
}

/** What a click could mean, from the element itself outwards. Text under a heading may mean that heading. */
export function candidatesAt(target: Element): Element[] {
  const outwards = [target, ...ancestorsOf(target)].filter((it) => it.localName !== "body" && it.textContent.trim());
  return outwards.flatMap((element) => {
    const headings: Element[] = [];
    for (let it = element.previousElementSibling; it && !element.matches(HEADINGS); it = it.previousElementSibling) {
      if (it.matches("h1, h2, h3, h4, h5, h6, dt") && headings.every((lower) => it.localName < lower.localName))
        headings.push(it);
    }
    const isOutranked = headings.length > 0 && !element.querySelector(HEADINGS);
    return [element, ...(isOutranked ? headings : [])].filter((it) => alike(it).length > 1);
  });
}

/** How much a group of elements looks like a changelog's entries. */
function promise(element: Element): number {
  const group = alike(element).slice(0, 40);
  const share = (holds: (it: Element) => boolean) => group.filter(holds).length / group.length;
  const isDated = share(
    (it) => !!it.querySelector("time") || DATE_OR_VERSION.test(it.textContent.trim().slice(0, 160)),
  );
  const isTitled = share((it) => it.matches(HEADINGS) || !!it.querySelector(HEADINGS));
  const hasBody = share((it) => it.childElementCount > 1 && it.textContent.length > 60);
  return 2 * isDated + isTitled + hasBody + (element.localName === "article" ? 0.5 : 0);
}

/** The likeliest of the candidates. A wider one has to be clearly better, or to be a box around the same entries. */
export function likeliest(candidates: Element[]): Element | undefined {
  let best = candidates[0];
  for (const candidate of candidates.slice(1)) {
    if (!best) break;
    const lead = promise(candidate) - promise(best);
    const wrapsEach = candidate.contains(best) && alike(candidate).length >= alike(best).length;
    if (lead > 0.4 || (wrapsEach && lead >= 0)) best = candidate;
  }
  return best;
}

/** The sturdiest selector that matches all like this element, and little else. */
export function selectorFor(element: Element): string {
  const wanted = new Set(alike(element));
  const fit = (css: string) => {
    const found = matchesOf(element.ownerDocument, css).filter((it) => it.textContent.trim());
    return (2 * found.filter((it) => wanted.has(it)).length) / (found.length + wanted.size);
  };
  const fits = namesOf(element).map(({ css }) => ({ css, fit: fit(css) }));
  return fits.reduce((best, next) => (next.fit > best.fit + 0.01 ? next : best)).css;
}

/** `selector`, narrowed to leave out `stray` and as few of the `others` as can be. `null` if nothing sets it apart. */
export function without(selector: string, stray: Element, others: Element[]): string | null {
  const inside = (element: Element) =>
    [...element.querySelectorAll("*")].slice(0, 40).flatMap((it) => [tagOf(it), ...traitsOf(it)]);
  const links = [...stray.querySelectorAll("a[href]")].map(
    (link) => `[href="${CSS.escape(link.getAttribute("href") ?? "")}"]`,
  );
  const conditions = [
    ...traitsOf(stray).map((trait) => `:not(${trait})`),
    ...ancestorsOf(stray).flatMap((outer) => [tagOf(outer), ...traitsOf(outer)].map((name) => `:not(${name} *)`)),
    // What every other entry has today, the next one may lack, so only a date or a heading is asked for.
    ...["time", "h2", "h3", "h4"].map((name) => `:has(${name})`),
    ...(stray.id ? [`:not([id="${CSS.escape(stray.id)}"])`] : []),
    ...[...links.slice(0, 3), ...inside(stray)].map((name) => `:not(:has(${name}))`),
    // Never the first, which is where the next entry will stand.
    ":not(:last-child)",
  ];
  const lost = (condition: string) => others.filter((it) => !it.matches(condition)).length;
  const working = conditions.filter((it) => !stray.matches(it)).map((css) => ({ css, lost: lost(css) }));
  // A region goes as a whole, with the other strays in it.
  const best =
    working.find((it) => it.lost === 0) ??
    working.filter((it) => it.lost * 2 < others.length).sort((a, b) => a.lost - b.lost)[0];
  return best ? (selector.includes(",") ? `:is(${selector})` : selector) + best.css : null;
}
