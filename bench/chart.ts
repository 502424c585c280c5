import { formatRatio, type Result } from "./report.ts";

const WIDTH = 860;
const BAR_START = 330;
const BAR_ROOM = 470;
const ROW_HEIGHT = 40;
const TOP = 50;

/** An SVG with a bar for each ratio that has a target. */
export function chart(all: readonly Result[]): string {
  const results = all.filter(({ comparison }) => comparison.target !== undefined);
  const scale = BAR_ROOM / Math.max(1, ...results.flatMap(({ ratio, comparison }) => [ratio, comparison.target ?? 0]));
  const x = (ratio: number): number => Math.round(BAR_START + ratio * scale);
  const bottom = TOP + results.length * ROW_HEIGHT;
  const rows = results.flatMap(({ comparison: { work, peer, target = 0 }, ratio }, i) => {
    const y = TOP + i * ROW_HEIGHT;
    return [
      `<text x="${BAR_START - 10}" y="${y + 14}" text-anchor="end">${work}</text>`,
      `<text x="${BAR_START - 10}" y="${y + 29}" text-anchor="end" fill="#666" font-size="11">against ${peer.name}</text>`,
      `<rect x="${BAR_START}" y="${y + 6}" width="${x(ratio) - BAR_START}" height="22" fill="${ratio <= target ? "#2a7ab0" : "#c8702a"}"/>`,
      `<path d="M${x(target)} ${y + 2}v30" stroke="#000" stroke-width="2"/>`,
      `<text x="${x(Math.max(ratio, target)) + 6}" y="${y + 22}">${formatRatio(ratio)}</text>`,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 10}" font-family="sans-serif" font-size="13">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="10" y="20">The driver's time as a multiple of its peer's. Shorter is better; a black mark is the target.</text>`,
    `<path d="M${x(1)} ${TOP - 4}V${bottom}" stroke="#999" stroke-dasharray="3"/>`,
    `<text x="${x(1)}" y="${TOP - 8}" text-anchor="middle" fill="#666" font-size="11">the peer</text>`,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
