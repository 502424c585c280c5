import { exitStatus, spawnTied } from "./system/child.ts";
import { main } from "./system/run.ts";
import { withServer } from "./server/server.ts";
import { odbcEnvironment } from "./testing/unixodbc.ts";

await main(async () => {
  const command = process.argv.slice(2);
  if (command.length === 0) throw new Error("Usage: npx tsx scripts/with-server.ts COMMAND [ARGUMENT...]");
  await withServer(
    () => {},
    async (server) => {
      // The command may be the user's shell, so it keeps its home folder and locale.
      const { ODBCSYSINI, ODBCINSTINI, ODBCINI } = odbcEnvironment(server);
      const env = { ...process.env, ODBCSYSINI, ODBCINSTINI, ODBCINI };
      process.exitCode = await exitStatus(spawnTied("TERM", command, { stdio: "inherit", env }));
    },
  );
});
