import type { Chart } from './document.ts';
import { Markup, withMinusSigns } from './markup.ts';

const HOUSE_STYLE = { marginLeft: 52, marginRight: 16, marginBottom: 42 };

export type ChartPainter = (chart: Chart, width: number) => Markup;

/** Loads the plotting library, which is slow to load and which nothing else needs. */
export async function loadChartPainter(): Promise<ChartPainter> {
  const [plot, { parseHTML }] = await Promise.all([import('@observablehq/plot'), import('linkedom')]);
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  return (chart, width) => {
    const options = chart.draw(plot, width);
    const svg = plot.plot({
      ...HOUSE_STYLE,
      ...options,
      x: { labelAnchor: 'center', labelArrow: 'none', ...options.x },
      y: { labelArrow: 'none', ...options.y },
      document,
      width,
      figure: false,
    });
    for (const text of svg.querySelectorAll('text, tspan')) {
      if (text.children.length === 0) text.textContent = withMinusSigns(text.textContent);
    }
    svg.setAttribute('role', 'img');
    svg.setAttribute('aria-label', chart.title);
    return new Markup(svg.outerHTML);
  };
}
