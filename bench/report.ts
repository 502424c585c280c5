import type { Comparison, Metric } from "./comparisons.ts";
import type { Contender, Measurement } from "./measure.ts";

function summarize(metric: Metric, measurements: readonly Measurement[]): { median: number; text: string } {
  const sorted = measurements.map(metric.of).sort((a, b) => a - b);
  const median = sorted[sorted.length >> 1];
  const [middle, least, most] = [median, sorted[0], sorted[sorted.length - 1]].map((value) => value.toFixed(metric.decimals));
  return { median, text: `${middle} ${metric.unit} (${least} to ${most})` };
}

function markdownTable([labels, ...rows]: readonly string[][]): string {
  const widths = labels.map((label, i) => Math.max(label.length, ...rows.map((row) => row[i].length)));
  const lines = [labels, widths.map((width) => "-".repeat(width)), ...rows];
  return lines.map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`).join("\n");
}

/** The table that docs/performance.md shows. */
export function report(comparisons: readonly Comparison[], results: ReadonlyMap<Contender, Measurement[]>): string {
  const rows = comparisons.map(({ work, metric, driver, peer }) => {
    const [ours, theirs] = [driver, peer].map((contender) => summarize(metric, results.get(contender)!));
    return [work, ours.text, peer.name, theirs.text, (ours.median / theirs.median).toFixed(2)];
  });
  return markdownTable([["Work", "Driver", "Peer", "Peer's figure", "Ratio"], ...rows]);
}
