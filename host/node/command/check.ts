import { connect, type ConnectOptions, type Connection } from "../index.ts";
import type { Step } from "../worker/messages.ts";

const STAGES = { tcp: "Reach", tls: "Agree on TLS with", reply: "Get an answer from" };
const KEYS = "Read the keys and the files that they name";

function show(isGood: boolean, what: string): void {
  console.log(`${isGood ? "ok    " : "FAILED"}  ${what}`);
}

async function step<Result>(what: string, action: Promise<Result>): Promise<Result> {
  const result = await action.catch((error: unknown) => {
    show(false, what);
    throw error;
  });
  show(true, what);
  return result;
}

/** The host's account of each socket tells how far the core came. */
async function logIn(keys: string, options: ConnectOptions): Promise<Connection> {
  const shown = new Set<string>();
  let last: Step | undefined;
  const showStep = ({ stage, endpoint, problem }: Step): void => {
    const what = `${STAGES[stage]} ${endpoint}${problem ? `: ${problem}` : ""}`;
    // Trying the other Thrift protocol takes a second socket.
    if (!shown.has(what)) show(!problem, what);
    shown.add(what);
  };
  const onStep = (next: Step): void => {
    if (!last) show(true, KEYS);
    // When a handshake is slow the core asks the port what it speaks, and may then go on. So a problem is shown once it is final.
    if (last?.problem && last.endpoint !== next.endpoint) showStep(last);
    else if (last?.problem && next.stage !== "tls") return;
    last = next;
    if (!next.problem) showStep(next);
  };
  try {
    const connection = await connect(keys, { ...options, onStep });
    show(true, `Log in to IoTDB ${connection.serverVersion}`);
    return connection;
  } catch (error) {
    if (!last) show(false, KEYS);
    else if (last.problem) showStep(last);
    else show(false, last.stage === "reply" ? "Log in" : `${STAGES.reply} ${last.endpoint}`);
    throw error;
  }
}

export async function check(keys: string, options: ConnectOptions): Promise<void> {
  const { signal } = options;
  const connection = await logIn(keys, options);
  try {
    await step("Run SHOW DATABASES", connection.query("SHOW DATABASES", [], { signal }));
    const database = await connection.currentDatabase();
    if (database !== "") await step(`Find the database ${database}`, connection.query("SHOW TABLES", [], { signal }));
  } finally {
    await connection.close();
  }
}
