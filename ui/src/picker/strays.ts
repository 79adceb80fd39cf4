/** From a click on a stray match to a selector without it. */

import { isDated } from "./entries";
import { ancestorsOf, tagOf, traitsOf } from "./names";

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
    ":not(:last-child)",
    // The first is where the next entry will stand, unless it is plainly a header.
    ...(!isDated(stray) && others.every(isDated) ? [":not(:first-child)"] : []),
  ];
  const lost = (condition: string) => others.filter((it) => !it.matches(condition)).length;
  const working = conditions.filter((it) => !stray.matches(it)).map((css) => ({ css, lost: lost(css) }));
  // A region goes as a whole, with the other strays in it.
  const best =
    working.find((it) => it.lost === 0) ??
    working.filter((it) => it.lost * 2 < others.length).sort((a, b) => a.lost - b.lost)[0];
  return best ? (selector.includes(",") ? `:is(${selector})` : selector) + best.css : null;
}
