/** Holds the Chinese pages to the English ones. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ADVANCED, BUTTONS, MAIN_GROUPS } from "../../scripts/generate/dialog-words.ts";

const GUIDES = ["install", "data-source", "excel", "power-bi", "troubleshooting"];
const PAIRS = [["README.md", "README.zh-CN.md"], ...GUIDES.map((name) => [`docs/guides/${name}.md`, `docs/zh-CN/${name}.md`])];
const BLOCK = /^```[^]*?^```/gm;
const LABELS = [...[...MAIN_GROUPS, ADVANCED].flatMap(({ labels }) => Object.values(labels)), BUTTONS.ID_TEST].map((words) =>
  words.map((text) => text.replace(/\(&.\)|&/, "")),
);

function partsOf(page: string) {
  // The README's list of pages is longer in English.
  const text = readFileSync(page, "utf8").replace(/^## (Manual|手册)$[^]*/m, "");
  const prose = text.replace(BLOCK, "");
  const english = (path: string) => path.replace("docs/zh-CN", "docs/guides").replace(".zh-CN", "").replace("zh_CN", "en_US");
  return {
    blocks: (text.match(BLOCK) ?? []).map((block) => block.replace(/ +# .*/g, "")),
    code: prose.match(/`[^`]+`/g)!.sort(),
    links: [...prose.matchAll(/\]\(([^)#]+)/g)].map(([, path]) => english(path.includes(":") ? path : join(dirname(page), path))),
    states: prose.match(/\b(?=\w*\d\d)[\dA-Z]{5}\b/g),
    rowsAndSteps: prose.match(/^(\||\d\.|- |#+)/gm),
  };
}

for (const [english, chinese] of PAIRS) {
  test(`${chinese} has the commands, keys, links, states and steps of ${english}`, () => {
    assert.equal(partsOf(chinese), partsOf(english));
  });

  test(`${chinese} calls the dialog's fields what the dialog does`, () => {
    const named = (page: string, language: number) =>
      LABELS.map((words) => readFileSync(page, "utf8").includes(`**${words[language]}**`));
    assert.equal(named(chinese, 1), named(english, 0));
  });
}

test.run();
