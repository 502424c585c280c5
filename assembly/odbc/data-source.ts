import { ByteBuffer, decodeUtf8 } from "as-thrift/assembly";
import { HOST_DENIED, HOST_NOT_FOUND, registry_read } from "../../build/generated/core/host";
import { lastHostError, toUtf8 } from "../host/answer";
import { Config } from "./config";
import { KeyValue } from "./connection-string";
import { Handle } from "./handle";
import { Outcome } from "./outcome";
import { CANNOT_CONNECT, NO_SUCH_DATA_SOURCE } from "./states";

function readStoredValues(name: ByteBuffer, out: ByteBuffer): i32 {
  // The data source can grow between two reads.
  let size = 1024;
  do size = registry_read(name.start, name.size, out.ensure(size), out.capacity);
  while (size > out.capacity);
  return size;
}

/** Adds the stored values of the config's data source, below those that it has. */
export function addDataSource(handle: Handle, config: Config): Outcome {
  const name = config.dataSource;
  const stored = new ByteBuffer();
  const size = readStoredValues(toUtf8(name), stored);
  if (size == HOST_NOT_FOUND) return handle.fail(NO_SUCH_DATA_SOURCE, `There is no data source named '${name}'`);
  if (size == HOST_DENIED)
    return handle.fail(NO_SUCH_DATA_SOURCE, "The program that embeds this driver has not granted data sources");
  if (size < 0) return handle.fail(CANNOT_CONNECT, `The data source '${name}' cannot be read: ${lastHostError()}`);

  const parts = decodeUtf8(stored.start, size).split("\0");
  const pairs: KeyValue[] = [];
  for (let i = 0; i + 1 < parts.length; i += 2) {
    const key = parts[i].trim();
    if (key != "" && key.toLowerCase() != "driver") pairs.push(new KeyValue(key, parts[i + 1], true));
  }
  config.add(pairs);
  return Outcome.Success;
}
