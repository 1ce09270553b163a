import { type ChartPainter, loadChartPainter } from './chart.ts';
import { type Block, type Column, cellText, type Fact, type Headline, type Report, type Table } from './document.ts';
import { html, Markup, withMinusSigns } from './markup.ts';
import { GUTTER, STYLESHEET, TEXT_WIDTH } from './stylesheet.ts';

/** In print, a longer table may run over the end of a page. */
const MOST_ROWS_KEPT_TOGETHER = 20;

/** One HTML file that needs nothing else. Its policy forbids scripts and any request, whatever it may hold. */
export async function pageOf({ title, subtitle, headlines, opening, sections, footer }: Report): Promise<string> {
  const paint = await loadChartPainter();
  const flow = (blocks: readonly Block[]): Markup[] => blocks.map((block) => blockOf(block, TEXT_WIDTH, paint));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLESHEET)}</style>
</head>
<body>
<header><h1>${title}</h1><p>${subtitle}</p></header>
<main>
<dl class="headlines">${headlines.map(headlineOf)}</dl>
${flow(opening)}
${sections.map((section) => html`<section><h2>${section.title}</h2>\n${flow(section.blocks)}</section>\n`)}
</main>
<footer>${footer}</footer>
</body>
</html>
`.source;
}

export function headlineOf({ label, value, unit, detail }: Headline): Markup {
  const figure = html`<dd class="value">${withMinusSigns(value)}${unit && html` <small>${unit}</small>`}</dd>`;
  return html`<div><dt>${label}</dt>${figure}${detail && html`<dd>${withMinusSigns(detail)}</dd>`}</div>`;
}

function blockOf(block: Block, width: number, paint: ChartPainter): Markup {
  if (typeof block === 'string') return html`<p>${withMinusSigns(block)}</p>\n`;
  switch (block.kind) {
    case 'note': {
      const lines = block.lines.map((line) => html`<p>${line}</p>`);
      return html`<aside class="note ${block.tone}">${block.title && html`<h3>${block.title}</h3>`}${lines}</aside>\n`;
    }
    case 'facts':
      return html`<table class="facts"><tbody>${block.facts.map(factOf)}</tbody></table>\n`;
    case 'table':
      return figureOf(block, html`<div class="scrolls">${tableOf(block.table)}</div>`);
    case 'chart': {
      const keys = block.legend?.map(
        ({ label, colour }) => html`<span><i style="background: ${colour}"></i>${label}</span>`,
      );
      return figureOf(block, html`${keys && html`<div class="legend">${keys}</div>`}${paint(block, width)}`);
    }
    case 'side-by-side': {
      const halves = block.blocks.map((half) => blockOf(half, (width - GUTTER) / 2, paint));
      return html`<div class="side-by-side">${halves}</div>\n`;
    }
  }
}

function figureOf({ title, caption }: { title: string; caption?: string }, content: Markup): Markup {
  const below = caption && html`<figcaption class="caption">${withMinusSigns(caption)}</figcaption>`;
  return html`<figure><h3>${title}</h3>${content}${below}</figure>\n`;
}

function factOf({ label, value, code }: Fact): Markup {
  return html`<tr><th scope="row">${label}</th><td${classed(code && 'code')}>${value}</td></tr>`;
}

/** A column with nothing in it is left out. */
function tableOf({ columns, rows, totals = [] }: Table): Markup {
  const filled = [...columns.entries()].filter(([i]) => rows.some((row) => row[i] !== undefined));
  const headings = filled.map(
    ([, { heading, format }]) => html`<th scope="col"${classed(format && 'number')}>${heading}</th>`,
  );
  const body = rows.map((row, position) => {
    const cells = filled.map(([i, column]) => cellOf(cellText(row[i], column), column));
    return html`<tr${classed(totals.includes(position) && 'total')}>${cells}</tr>\n`;
  });
  const long = rows.length > MOST_ROWS_KEPT_TOGETHER;
  return html`<table${classed(long && 'long')}><thead><tr>${headings}</tr></thead>\n<tbody>${body}</tbody></table>`;
}

function cellOf(text: string, { format, code }: Column): Markup {
  return format
    ? html`<td class="number">${withMinusSigns(text)}</td>`
    : html`<td${classed(code && 'code')}>${text}</td>`;
}

function classed(name: string | false | undefined): Markup {
  return html`${name && html` class="${name}"`}`;
}
