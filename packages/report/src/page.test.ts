import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { pageOf } from './page.ts';

function reportSaying(text) {
  const table = { kind: 'table', title: text, caption: text, table: { columns: [{ heading: text }], rows: [[text]] } };
  const chart = {
    kind: 'chart',
    title: text,
    legend: [{ label: text, colour: 'red' }],
    draw: (Plot) => ({ x: { label: text }, marks: [Plot.barY([[text, 1]], { x: '0', y: '1' })] }),
  };
  return {
    title: text,
    subtitle: text,
    headlines: [{ label: text, value: text, unit: text, detail: text }],
    opening: [text, { kind: 'note', tone: 'warning', title: text, lines: [text] }],
    sections: [
      {
        title: text,
        blocks: [
          { kind: 'facts', facts: [{ label: text, value: text }] },
          { kind: 'side-by-side', blocks: [table, chart] },
        ],
      },
    ],
    footer: text,
  };
}

async function elementsOf(report) {
  const { document } = parseHTML(await pageOf(report));
  return [...document.querySelectorAll('*')];
}

test('text stays text in every part of a page, charts included', async () => {
  const text = `</title></svg><b>R&amp;D</b>" class='x'`;
  const [plain, marked] = [await elementsOf(reportSaying('plain')), await elementsOf(reportSaying(text))];
  const shape = (elements) => elements.map((element) => [element.localName, element.getAttributeNames()]);
  const saying = (elements, words) => elements.filter(({ textContent }) => textContent === words).length;
  expect(shape(marked)).toEqual(shape(plain));
  expect(saying(plain, 'plain')).toBeGreaterThan(20);
  expect(saying(marked, text)).toBe(saying(plain, 'plain'));
});

test('one report always gives the same page', async () => {
  expect(await pageOf(reportSaying('a'))).toBe(await pageOf(reportSaying('a')));
});
