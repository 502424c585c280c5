/**
 * What passes between the core and a host, apart from the ODBC functions of functions.ts.
 *
 * A `ptr` is an offset into the core's exported `memory`, and an `address` is the application's, opaque to the core.
 * Text is UTF-8 without a terminator. An import that fills `out` returns the size of its whole answer, and writes nothing
 * if that exceeds `capacity`. A negative result is one of HOST_ERRORS.
 */

export type WireType = "i32" | "i64" | "ptr" | "address";

export interface Signature {
  readonly name: string;
  readonly parameters: readonly { readonly name: string; readonly type: WireType }[];
  readonly result: WireType | "void";
  readonly purpose: string;
}

/** Keeps the text as a type, from which the Node host derives its own. */
export interface Declared<Declaration extends string = string> extends Signature {
  readonly declaration: Declaration;
}

function signature<Declaration extends string>(declaration: Declaration, purpose: string): Declared<Declaration> {
  const [, name, list, result] = /^(\w+)\((.*)\): (\w+)$/.exec(declaration) ?? [];
  const parameters = (list ? list.split(", ") : []).map((parameter) => {
    const [parameterName, type] = parameter.split(": ");
    return { name: parameterName, type: type as WireType };
  });
  return { declaration, name, parameters, result: result as Signature["result"], purpose };
}

export const HOST_ERRORS = {
  HOST_FAILED: -1,
  HOST_TIMED_OUT: -2,
  HOST_INTERRUPTED: -3,
  HOST_REFUSED: -4,
  HOST_NOT_FOUND: -5,
  HOST_UNREACHABLE: -6,
  /** The embedder has not granted this power. */
  HOST_DENIED: -7,
  /** The server's certificate, or one above it, has expired or is not yet valid. */
  HOST_EXPIRED: -8,
  HOST_UNTRUSTED: -9,
  HOST_MISNAMED: -10,
  /** The server's alert blames the client's certificate, or the lack of one. In TLS 1.3 it comes after the handshake. */
  HOST_IDENTITY_REFUSED: -11,
  /** The host cannot use the client's certificate or key. */
  HOST_IDENTITY_UNUSABLE: -12,
  /** The host has no TLS. */
  HOST_UNSUPPORTED: -13,
} as const;

export const LAYOUT = {
  /** A handle is a positive i32 made by the core. Its bits from here up are the id of the instance that owns it. */
  HANDLE_INSTANCE_SHIFT: 18,
  MAX_INSTANCE_ID: 8191,
  /**
   * The copy list holds the core's writes to application memory: a u32 count, then entries from COPY_LIST_HEADER_BYTES on.
   * An entry is { u64 address, u32 source, u32 size, u32 count, u32 stride }, little-endian: `count` pieces of `size` bytes
   * lie packed at `source` in core memory, and piece i goes to `address + i * stride`. The host carries out the entries in
   * order and zeroes the count, after every export that returns and in app_flush.
   */
  COPY_LIST_HEADER_BYTES: 8,
  COPY_ENTRY_BYTES: 24,
  /** Where the copy list's header has a u32 that is 1 while the core has chores; see core_do_chores. */
  CHORE_FLAG_OFFSET: 4,
  /** The table of core_read_ahead, and each of its slots. */
  AHEAD_TABLE_BYTES: 36,
  AHEAD_SLOT_BYTES: 48,
  /** A timeout that never ends. A timeout of 0 does not wait at all. */
  WAIT_FOREVER: -1,
  CODE_PAGE_UTF8: 65001,
  /** What socket_secure checks of the server's certificate: nothing, its chain and dates, or those and its name. */
  VERIFY_NONE: 0,
  VERIFY_CHAIN: 1,
  VERIFY_NAME: 2,
} as const;

export const IMPORT_MODULE = "host";

// prettier-ignore
export const IMPORTS = [
  signature("app_read(from: address, out: ptr, size: i32, count: i32, stride: i32): void", "Packs `count` pieces of `size` bytes, `stride` apart in the application, at `out`."),
  signature("app_measure(text: address, unitBytes: i32, maxUnits: i32): i32", "Counts the 1-byte or 2-byte units before the first zero unit, looking at no more than `maxUnits`."),
  signature("app_flush(): void", "Carries out the copy list now."),

  signature("socket_open(host: ptr, hostSize: i32, port: i32, timeoutMs: i32): i32", "Connects by TCP, with no-delay and keep-alive, to each address of the name in turn. Returns the socket's id, from 0."),
  signature("socket_secure(socket: i32, name: ptr, nameSize: i32, verify: i32, roots: ptr, rootsSize: i32, chain: ptr, chainSize: i32, key: ptr, keySize: i32, timeoutMs: i32): i32", "Makes an unused socket a client of TLS 1.2 or later, and returns 0. `name` is the server's DNS name or IP address. `roots` and `chain` list certificates, each as a little-endian u32 size and its DER. No roots means the system's. `chain` starts with the client's own certificate and `key` is its PKCS#8 DER, or both are empty. After HOST_TIMED_OUT or HOST_INTERRUPTED the same call goes on with the handshake; after another error the socket can only be closed."),
  signature("socket_send(socket: i32, data: ptr, size: i32, timeoutMs: i32): i32", "Waits until it can send at least one byte. Returns how many it sent."),
  signature("socket_receive(socket: i32, out: ptr, capacity: i32, timeoutMs: i32): i32", "Waits until it can receive at least one byte. Returns how many, or 0 once the peer has closed."),
  signature("socket_close(socket: i32): void", "Closes the socket."),
  signature("interrupt_take(): i32", "Returns and clears the handle of a pending interrupt, or 0. While one is pending, a socket import that would wait gives HOST_INTERRUPTED. One that is left goes to core_interrupt before the next call."),
  signature("error_text(out: ptr, capacity: i32): i32", "The system's words for the last negative result."),

  signature("registry_read(dsn: ptr, dsnSize: i32, out: ptr, capacity: i32): i32", "A data source's values, each as key, zero byte, value, zero byte. A user's data source hides the machine's."),
  signature("registry_read_scope(isSystem: i32, dsn: ptr, dsnSize: i32, out: ptr, capacity: i32): i32", "As registry_read, among the machine's or the user's data sources alone. Only Windows grants this and the next three."),
  signature("secret_seal(isSystem: i32, data: ptr, size: i32, out: ptr, capacity: i32): i32", "Encrypts with DPAPI, for every user of the machine or for this user."),
  signature("secret_unseal(data: ptr, size: i32, out: ptr, capacity: i32): i32", "Decrypts what secret_seal made."),
  signature("dialog_prompt(window: address, form: ptr, formSize: i32, out: ptr, capacity: i32): i32", "Lets the user edit a form (see SETUP_EXPORTS), and gives the edited one. HOST_INTERRUPTED if the user cancels."),
  signature("file_read(path: ptr, pathSize: i32, out: ptr, capacity: i32): i32", "A regular file's bytes; a relative path starts at the working folder. A file over `capacity` is not read, and a size past the largest i32 is given as that."),
  signature("log_append(path: ptr, pathSize: i32, text: ptr, textSize: i32, rotateAtBytes: i32): void", "Appends to a file that only its owner can read; a relative path starts at the home folder. A full file first becomes `path.1`. Failures are ignored."),
  signature("recovery_note(note: ptr, size: i32): void", "Keeps these bytes, in place of any earlier ones, for the instance that takes over after a trap."),

  signature("driver_name(out: ptr, capacity: i32): i32", "The name of the file that the application loaded, for SQL_DRIVER_NAME."),
  signature("clock_epoch_ms(): i64", "Milliseconds since 1970 in UTC."),
  signature("clock_monotonic_ms(): i64", "Milliseconds on a clock that never goes back."),
  signature("zone_name(out: ptr, capacity: i32): i32", "The machine's time zone as the system names it: `Europe/Berlin`, or `W. Europe Standard Time`. HOST_NOT_FOUND if it has no name."),
  signature("zone_offset_seconds(): i32", "The machine's present offset from UTC. A negative result is west of Greenwich, not an error."),

  signature("code_page(): i32", "The code page of the application's narrow text. With CODE_PAGE_UTF8 the next two are never called."),
  signature("code_page_decode(data: ptr, size: i32, out: ptr, capacity: i32): i32", "Narrow text to UTF-16LE; sizes in bytes. HOST_FAILED if it is not valid in the code page."),
  signature("code_page_encode(data: ptr, size: i32, out: ptr, capacity: i32, substitute: i32): i32", "UTF-16LE to narrow text; sizes in bytes. A character that the code page lacks becomes `?` if `substitute` is 1, and gives HOST_FAILED otherwise."),
];

/**
 * The exports that manage an instance. A host may keep every handle in one instance, and then needs only core_start.
 * To isolate connections, it runs SQLAllocHandle of an environment or a connection in a new instance, with the parent as a peer.
 */
// prettier-ignore
export const LIFECYCLE_EXPORTS = [
  signature("core_start(instanceId: i32, pointerBytes: i32, lengthBytes: i32): ptr", "Comes first. Takes an id from 1 to MAX_INSTANCE_ID and the widths of a pointer and of SQLLEN. Returns the copy list."),
  signature("core_note_host(): void", "Takes a few words about the host from the inbox, for the log's line of each login. A host need not call it."),
  signature("core_read_ahead(): ptr", "Asks the core to convert rows ahead for a program that reads one at a time, and returns the table from which the host may then answer SQLFetch and SQLGetData. A host need not call it."),
  signature("core_interrupt(handle: i32): void", "Takes an interrupt that the last call did not, which may be meant for an asynchronous statement."),
  signature("core_do_chores(): i32", "Goes on with work that outlasts a call, such as killing a query. Call it between other calls, once one has left the chore flag set. Returns the milliseconds after which to call it again, or WAIT_FOREVER if nothing is left."),
  signature("core_is_idle(): i32", "1 if the instance holds no environment or connection, so that the host can discard it. Asked after SQLAllocHandle and SQLFreeHandle."),
  signature("core_snapshot(handle: i32): ptr", "What another instance needs to know of a peer handle: a u32 size and then that many bytes, valid until the next call. 0 for a bad handle."),
  signature("core_inbox(size: i32): ptr", "Room for bytes that the host hands to the next call: a peer's snapshot, or the text of a trap."),
  signature("core_pages_wanted(): i32", "The memory's size in pages of 64 KiB, with that of an allocation that failed. It alone may be called after a trap."),
  signature("core_recover(handle: i32, pagesWanted: i32, limitPages: i32): i32", "After a trap the host closes the instance's sockets, starts a new instance under the same id, puts the trap's text, a zero byte and the recovery note in the inbox, and calls this with the failed call's handle, the old instance's core_pages_wanted and the most pages that it could have had. Returns that call's SQLRETURN. The old handles then report the failure, and can be freed."),
];

/**
 * The exports behind the data source dialog. Each takes a form in the inbox, and returns one: a u32 size and then its bytes.
 * A form is a list of name, zero byte, value, zero byte, of which the first of a name counts. The dialog's fields have the keys'
 * names in lower case, `dsn` and `description`. Names that start with `=`, as no key can, carry everything else:
 *
 *   =complaint, =field     Why the answer is no, and the field at fault if there is one.
 *   =name, =former         The data source's name to be, and its present name unless it is new.
 *   =system                1 for a data source of the machine.
 *   =prompt, =focus        The dialog is SQLDriverConnect's; the field to start in.
 *   =locked                A field that cannot be edited. It may repeat.
 *   =refusal, =sealed      Why the last login failed; a stored password that cannot be decrypted.
 */
// prettier-ignore
export const SETUP_EXPORTS = [
  signature("setup_open(): ptr", "Takes ConfigDSN's =request, the installer's mode as =scope, =window as 0 or 1, and each =attribute. Gives the form to show, or to plan at once."),
  signature("setup_check(): ptr", "Complains of a bad value, or gives an empty form."),
  signature("setup_plan(): ptr", "Gives =name, =former, =system and the registry values to write, where an empty one is to be deleted."),
  signature("setup_test(): ptr", "Logs in with the form's values, and gives the server's =version."),
  signature("setup_databases(): ptr", "Logs in with the form's values, and gives each =database of the server."),
];
