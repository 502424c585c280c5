import { ByteBuffer } from "as-thrift/assembly";
import {
  SQL_DESC_ARRAY_SIZE,
  SQL_DESC_ARRAY_STATUS_PTR,
  SQL_DESC_BIND_OFFSET_PTR,
  SQL_DESC_BIND_TYPE,
  SQL_DESC_CONCISE_TYPE,
  SQL_DESC_LENGTH,
  SQL_DESC_OCTET_LENGTH,
  SQL_DESC_PRECISION,
  SQL_DESC_ROWS_PROCESSED_PTR,
  SQL_DESC_SCALE,
} from "../../../idl/odbc-constants";
import { findDescriptor } from "../handles/entry";
import { HandleKind, HandleTable } from "../handles/handle-table";
import { peerSnapshot } from "../handles/inbox";
import { Outcome } from "../outcomes/outcome";
import { NOT_PREPARED } from "../../convert/states";
import { Descriptor, DescriptorRecord } from "../handles/descriptor";
import { getHeaderField, headerFieldBytes, setHeaderField } from "./header";
import { countRecords, recordNumber } from "./read";
import { refuseResultDescriptor } from "./write";

// A copy goes through bytes, since its source may belong to another connection, and so to another instance.

// prettier-ignore
const HEADER_FIELDS: StaticArray<i32> = [SQL_DESC_ARRAY_SIZE, SQL_DESC_BIND_TYPE, SQL_DESC_BIND_OFFSET_PTR, SQL_DESC_ARRAY_STATUS_PTR, SQL_DESC_ROWS_PROCESSED_PTR];
/** A record up to its name, which is its only reference. */
const RECORD_BYTES = <i32>offsetof<DescriptorRecord>("name");
const HEADER_BYTES = 4 + 5 * 8;

function recordOfResult(descriptor: Descriptor, number: i32): DescriptorRecord {
  const record = new DescriptorRecord();
  record.setType(<i32>recordNumber(descriptor, number, SQL_DESC_CONCISE_TYPE));
  record.length = recordNumber(descriptor, number, SQL_DESC_LENGTH);
  record.octetLength = recordNumber(descriptor, number, SQL_DESC_OCTET_LENGTH);
  record.precision = <i32>recordNumber(descriptor, number, SQL_DESC_PRECISION);
  record.scale = <i32>recordNumber(descriptor, number, SQL_DESC_SCALE);
  return record;
}

export function snapshotDescriptor(descriptor: Descriptor, out: ByteBuffer): void {
  const count = countRecords(descriptor);
  store<i32>(out.extend(4), count);
  for (let i = 0; i < HEADER_FIELDS.length; i++) store<i64>(out.extend(8), getHeaderField(descriptor, HEADER_FIELDS[i]));
  for (let i = 0; i < count; i++) {
    const record = descriptor.kind == HandleKind.ImplementationRows ? recordOfResult(descriptor, i + 1) : descriptor.records[i];
    out.append(changetype<usize>(record), RECORD_BYTES);
  }
}

function restore(target: Descriptor, snapshot: usize): Outcome {
  const count = load<i32>(snapshot);
  if (count < 0) return target.fail(NOT_PREPARED, "The source describes a result, and its statement has none yet");
  for (let i = 0; i < HEADER_FIELDS.length; i++) {
    if (headerFieldBytes(target, HEADER_FIELDS[i]) > 0)
      setHeaderField(target, target, HEADER_FIELDS[i], load<u64>(snapshot + 4 + i * 8));
  }
  target.resize(0);
  target.resize(count);
  for (let i = 0; i < count; i++)
    memory.copy(changetype<usize>(target.records[i]), snapshot + HEADER_BYTES + i * RECORD_BYTES, RECORD_BYTES);
  return Outcome.Success;
}

export function sqlCopyDesc(sourceId: i32, target: Descriptor): Outcome {
  if (HandleTable.kindOf(sourceId) < HandleKind.Descriptor) return Outcome.InvalidHandle;
  if (target.kind == HandleKind.ImplementationRows) return refuseResultDescriptor(target);
  if (!HandleTable.isLocal(sourceId)) {
    const snapshot = peerSnapshot(sourceId, HEADER_BYTES);
    return snapshot == 0 ? Outcome.InvalidHandle : restore(target, snapshot);
  }
  const source = findDescriptor(sourceId);
  if (source === null) return Outcome.InvalidHandle;
  const bytes = new ByteBuffer();
  snapshotDescriptor(source, bytes);
  return restore(target, bytes.start);
}
