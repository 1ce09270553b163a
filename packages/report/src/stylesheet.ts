import { COLOURS } from './colours.ts';

/** In pixels. Charts are drawn for these, and scaled to the paper in print. */
export const TEXT_WIDTH = 760;
export const GUTTER = 40;

export const STYLESHEET = `
:root {
  --ink: ${COLOURS.ink}; --muted: ${COLOURS.muted}; --rule: ${COLOURS.rule};
  --main: ${COLOURS.main}; --adverse: ${COLOURS.adverse};
  --serif: Charter, "Bitstream Charter", "Sitka Text", Cambria, Georgia, "Liberation Serif", serif;
  --sans: "Segoe UI", "Helvetica Neue", Arial, "Liberation Sans", sans-serif;
  --mono: ui-monospace, Menlo, Consolas, "Liberation Mono", monospace;
  color-scheme: light; font-size: 16px; background: #eef0f3;
  print-color-adjust: exact; -webkit-print-color-adjust: exact;
}
* { box-sizing: border-box; }
body {
  max-width: ${TEXT_WIDTH + 144}px; margin: 32px auto; padding: 64px 72px 48px; background: #fff;
  box-shadow: 0 1px 4px #1b243022; color: var(--ink); font: 1.0625rem/1.5 var(--serif);
  overflow-wrap: anywhere; counter-reset: section;
}
h1, h2 { font-weight: normal; line-height: 1.2; color: var(--main); break-after: avoid; }
h1 { margin: 0; font-size: 2.25rem; }
h2 { margin: 2.8rem 0 .8rem; padding-top: .9rem; border-top: 1px solid var(--rule); font-size: 1.45rem; }
h2::before { counter-increment: section; content: counter(section); margin-right: .7em; color: var(--muted); }
h3 { margin: 0 0 .4rem; font: bold .875rem/1.4 var(--sans); break-after: avoid; }
p { margin: .7rem 0; orphans: 3; widows: 3; }
header p { margin: .5rem 0 0; color: var(--muted); font: .875rem/1.5 var(--sans); }
footer { margin-top: 2.5rem; padding-top: .7rem; border-top: 1px solid var(--rule); }
footer, .caption { color: var(--muted); font: .78rem/1.45 var(--sans); }
.caption { margin: .5rem 0 0; break-before: avoid; }
.code { font-family: var(--mono); font-size: .9em; }

.headlines {
  display: flex; flex-wrap: wrap; justify-content: space-between; gap: 1rem 1.5rem; margin: 1.6rem 0 1.4rem;
  padding: 1.1rem 0; border-top: 2px solid var(--main); border-bottom: 1px solid var(--rule); font-family: var(--sans);
}
.headlines dt { font-size: .8rem; font-weight: bold; }
.headlines dd { margin: 0; color: var(--muted); font-size: .78rem; }
.headlines .value { color: var(--main); font: 2.1rem/1.3 var(--serif); font-variant-numeric: lining-nums; }
.headlines small { font-size: 1rem; }

.note {
  margin: 1.2rem 0; padding: .7rem 1rem; border-left: 3px solid var(--rule); background: #f5f6f8;
  font: .84rem/1.5 var(--sans); break-inside: avoid;
}
.note.warning { border-color: var(--adverse); background: #fbf3f0; }
.note p { margin: .2rem 0; }

figure { margin: 1.5rem 0; min-width: 0; break-inside: avoid; }
figure:has(.long) { break-inside: auto; }
figure svg { display: block; width: 100%; height: auto; overflow: visible; font: 11.5px var(--sans); }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.2rem; margin: 0 0 .4rem; font: .78rem/1.6 var(--sans); }
.legend i { display: inline-block; width: .7em; height: .7em; margin-right: .45em; }
.side-by-side { display: grid; grid-template-columns: 1fr 1fr; gap: 0 ${GUTTER}px; margin: 1.5rem 0; break-inside: avoid; }
.side-by-side > * { margin: 0; }

.scrolls { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font: .82rem/1.35 var(--sans); font-variant-numeric: tabular-nums; }
th, td { padding: .33rem 0 .33rem .9rem; text-align: left; vertical-align: baseline; overflow-wrap: break-word; }
td.code, .facts td { overflow-wrap: anywhere; }
th:first-child, td:first-child { padding-left: 0; }
thead th { border-bottom: 1px solid var(--ink); color: var(--muted); font-weight: normal; vertical-align: bottom; }
tbody tr { border-bottom: 1px solid #e7eaee; break-inside: avoid; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.total td { border-top: 1px solid var(--ink); font-weight: bold; }
.facts { margin: 1.2rem 0; }
.facts th { width: 11rem; color: var(--muted); font-weight: normal; }

@media screen and (max-width: 720px) {
  body { margin: 0; padding: 24px 18px; }
  .side-by-side { grid-template-columns: 1fr; gap: 1.5rem; }
  .facts th { width: 7rem; }
}
@page {
  size: A4; margin: 18mm 18mm 20mm;
  @bottom-right { content: counter(page) " / " counter(pages); color: ${COLOURS.muted}; font: 8pt Arial, sans-serif; }
}
@media print {
  :root { font-size: 13.5px; background: none; }
  body { max-width: none; margin: 0; padding: 0; box-shadow: none; }
  h2 { margin-top: 2rem; }
  h2 + p { break-after: avoid; break-inside: avoid; }
  .scrolls { overflow: visible; }
}
`;
