import type { Chart } from './document.ts';
import { Markup } from './markup.ts';

export type ChartPainter = (chart: Chart, width: number) => Markup;

/** Loads the plotting library, which is slow to load and which nothing else needs. */
export async function loadChartPainter(): Promise<ChartPainter> {
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  return (chart, width) => {
    const svg = plot.plot({ document, width, style: 'font-size: 11.5px', ...chart.draw(plot, width), figure: false });
    svg.setAttribute('role', 'img');
    svg.setAttribute('aria-label', chart.title);
    return new Markup(svg.outerHTML);
  };
}
