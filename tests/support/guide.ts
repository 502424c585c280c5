/** Runs the example of a page in docs/guides. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { Driver } from "./driver.ts";

export const GUIDES = "docs/guides";

export interface Example {
  /** Stands for the page's `plant`, as the suites share a server. It does not exist at first. */
  database: string;
  /** The code block in a language, with the test server's address. */
  block(language: string): string;
}

/** Adds a test to uvu's default suite. Start a line with the call, where "every guide has a test" looks for it. */
export function guide(name: string, title: string, check: (example: Example) => void | Promise<void>): void {
  test(`${name}: ${title}`, async () => {
    const { host, port } = testServer();
    const database = `guide_${name.replaceAll("-", "_")}`;
    const sections = readFileSync(join(GUIDES, `${name}.md`), "utf8").split(/^## /m);
    const [example, last] = sections.slice(-2);
    assert.match(example, /^Example\n/);
    assert.match(last, /^What can go wrong\n/);
    const block = (language: string): string => {
      const blocks = [...example.matchAll(/^```(\w*)\n([^]*?)^```/gm)].filter(([, tag]) => tag === language);
      assert.is(blocks.length, 1, `The example needs one block of ${language}`);
      return blocks[0][2]
        .replaceAll("127.0.0.1:6667", `${host.includes(":") ? `[${host}]` : host}:${port}`)
        .replaceAll("127.0.0.1;Port=6667", `${host};Port=${port}`)
        .replace(/\bplant\b/g, database);
    };
    try {
      await check({ database, block });
    } finally {
      Driver.real().connect().exec(`DROP DATABASE IF EXISTS ${database}`);
    }
  });
}
