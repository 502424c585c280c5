/** Makes SQL from a grammar, and then damages it a token at a time. */
import type { Random } from "./random.ts";

/** The forms of each rule, starting with `statement`. Deep in a text the first is taken, so it must come to an end. */
export type Grammar = Record<string, string[]>;

const ODD_TOKENS = [..."(){}'\"`?,.;*<>=!-\0\n\\", "--", "/*", "*/", "/* ? */", "-- '\n", "{fn", "{call", "𝄞", "0", "2021-"];
const ODD_WORDS = ["AS", "NOT", "IS", "IN"];
const isRule = (word: string) => /^<\w+>$/.test(word);

export function textMaker(grammar: Grammar): (random: Random) => string {
  const words = Object.values(grammar).flatMap((forms) => forms.join(" ").split(" "));
  const strangers = [...ODD_TOKENS, ...ODD_WORDS, ...new Set(words.filter((word) => !isRule(word)))];
  const expand = (random: Random, rule: string, depth: number): string[] =>
    (depth > 7 ? grammar[rule][0] : random.pick(grammar[rule]))
      .split(" ")
      .flatMap((word) => (isRule(word) ? expand(random, word.slice(1, -1), depth + 1) : word || []));
  return (random) => {
    let tokens = expand(random, "statement", 0);
    while (random.oneIn(2)) tokens = random.mutate(tokens, strangers);
    if (random.oneIn(20)) tokens.length = random.below(tokens.length);
    const isTight = random.oneIn(5);
    return tokens.map((token) => (isTight && random.oneIn(2) ? token : `${token} `)).join("");
  };
}
