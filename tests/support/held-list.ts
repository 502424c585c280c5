import { setTimeout as sleep } from "node:timers/promises";
import * as assert from "uvu/assert";
import type { ScriptedServer } from "./scripted-server.ts";

/** Makes the server keep SHOW QUERIES waiting until the returned function is called, which then waits for every query to be killed. */
export function holdQueryList(server: ScriptedServer): () => Promise<void> {
  const held: (() => void)[] = [];
  server.listingMs = 1;
  server.after = (_, answer) => void held.push(answer);
  return async () => {
    assert.is(server.queries.size, 1);
    server.listingMs = 0;
    for (const answer of held) answer();
    for (let tries = 0; server.queries.size > 0 && tries < 3000; tries++) await sleep(10);
    assert.is(server.queries.size, 0);
  };
}
