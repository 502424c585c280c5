import { ByteBuffer, Reader, Writer } from "as-thrift/assembly";
import {
  HOST_INTERRUPTED,
  HOST_TIMED_OUT,
  WAIT_FOREVER,
  socket_close,
  socket_receive,
  socket_send,
} from "../../../build/generated/core/host";
import { lastHostError } from "../../host/answer";
import { noteGarbage } from "../../host/garbage";
import { discardStorage, recycleBuffer, takeBuffer } from "../results/buffer-pool";
import { Endpoint } from "./endpoint";
import { CHORE_PERIOD_MS, Chores } from "../chores";
import { Cause, Failure, malformed } from "../failure";
import { SPEAKS_HTTP, startsHttpReply } from "./http-reply";
import { Patience } from "../patience";

const MAX_REPLY_BYTES = 256 * 1024 * 1024;
const FRAME_HEADER_BYTES = 4;
const FIRST_READ_BYTES = 4096;
const TRUSTED_BYTES = 1024 * 1024;
/** A socket takes this much unread. Past it, we and a server that is writing an earlier reply could wait for each other. */
const SAFE_UNREAD_BYTES = 16 * 1024;
const KEPT_OUTGOING_BYTES = 8 * 1024 * 1024;
const TLS_ALERT_START: u32 = 0x1503;
/** A line feed, since many HTTP servers answer nothing before the end of a line. */
const FIRST_SEQUENCE_ID = 0x0a;

function trustedRoom(receivedBytes: i32): i32 {
  return max(TRUSTED_BYTES, min(receivedBytes, MAX_REPLY_BYTES >> 4) * 16);
}

/** One request, and in time its reply. */
export class Trip {
  /** The whole frame, with its header. */
  reply: ByteBuffer | null = null;
  hasArrived: bool = false;
  isDiscarded: bool = false;

  constructor(readonly sequenceId: i32) {}

  /** Nobody will read the reply, or read it again. */
  discard(): void {
    this.isDiscarded = true;
    if (this.hasArrived) recycleBuffer(this.takeReply());
  }

  takeReply(): ByteBuffer | null {
    const reply = this.reply;
    this.reply = null;
    return reply;
  }
}

/** Thrift frames on one socket. The server answers in order, so requests can be sent ahead, and a wait can stop and resume. */
export class Channel {
  readonly outgoing: ByteBuffer = new ByteBuffer();
  readonly writer: Writer = new Writer(this.outgoing);
  readonly reader: Reader = new Reader();
  /** Why the channel closed; null while it is open. */
  failure: Failure | null = null;
  hasReceived: bool = false;
  /** The host's result that showed the socket to be lost. */
  lostBy: i32 = 0;
  private readonly pending: Trip[] = [];
  private lastSent: Trip | null = null;
  private nextSequenceId: i32 = FIRST_SEQUENCE_ID;
  /** The start of the next frame, where a read ran past the end of one. */
  private carried: u32 = 0;
  private carriedBytes: i32 = 0;

  constructor(
    private readonly socket: i32,
    readonly endpoint: Endpoint,
    compact: bool,
  ) {
    this.writer.compact = compact;
    this.reader.compact = compact;
  }

  get isOpen(): bool {
    return this.failure === null;
  }

  /** The caller then writes one request with the trip's sequence id. */
  begin(): Trip {
    const trip = new Trip(this.nextSequenceId);
    this.nextSequenceId = (this.nextSequenceId + 1) & i32.MAX_VALUE;
    this.pending.push(trip);
    noteGarbage();
    return trip;
  }

  /** Takes back the only request that has not been sent. */
  retract(): void {
    this.pending.pop();
    discardStorage(this.outgoing);
  }

  /** Sends the requests written so far. Any failure closes the channel, since half a frame cannot be taken back. */
  send(patience: Patience): Failure | null {
    let failure = this.failure;
    const earlier = this.lastSent;
    if (failure === null && earlier !== null && this.outgoing.size > SAFE_UNREAD_BYTES) failure = this.receive(earlier, patience);
    if (failure === null) failure = this.failure;
    for (let sent = 0; failure === null && sent < this.outgoing.size;) {
      const result = socket_send(this.socket, this.outgoing.start + sent, this.outgoing.size - sent, patience.remainingMs());
      if (result > 0) sent += result;
      else failure = this.explain(result, patience);
    }
    if (this.pending.length > 0) this.lastSent = this.pending[this.pending.length - 1];
    if (this.outgoing.capacity > KEPT_OUTGOING_BYTES) discardStorage(this.outgoing);
    this.outgoing.clear();
    if (failure !== null) this.close(failure);
    return failure;
  }

  /** Receives replies until the trip's has come. After a timeout or a cancel the channel is still open. */
  receive(trip: Trip, patience: Patience): Failure | null {
    while (!trip.hasArrived) {
      if (!this.isOpen) return this.failure;
      const failure = this.wait(patience);
      if (failure !== null) return failure;
    }
    return null;
  }

  /** Waits until some bytes have come, or chores have had a turn. */
  wait(patience: Patience): Failure | null {
    const remainingMs = patience.remainingMs();
    const yields = Chores.areDue && (remainingMs == WAIT_FOREVER || remainingMs > CHORE_PERIOD_MS);
    const result = this.receiveSome(yields ? CHORE_PERIOD_MS : remainingMs);
    if (result > 0) return null;
    if (yields && result == HOST_TIMED_OUT) {
      patience.leaveAtMost(remainingMs - CHORE_PERIOD_MS);
    } else {
      const failure = this.explain(result, patience);
      if (failure !== null) return failure;
    }
    Chores.step(patience.remainingMs());
    return null;
  }

  /** Whether `receive` would return without waiting. */
  hasCome(trip: Trip): bool {
    if (!trip.hasArrived) Chores.step(WAIT_FOREVER);
    if (!trip.hasArrived) this.poll();
    return trip.hasArrived || !this.isOpen;
  }

  /** Takes in what has come without waiting, which also shows whether the server has closed the socket. */
  poll(): void {
    while (this.isOpen) {
      const result = this.receiveSome(0);
      if (result == HOST_TIMED_OUT || result == HOST_INTERRUPTED) return;
      if (result <= 0) this.lose(result);
    }
  }

  /** Points the reader at the trip's reply. */
  open(trip: Trip): Reader {
    const reply = trip.reply!;
    this.reader.reset(reply.start + FRAME_HEADER_BYTES, reply.size - FRAME_HEADER_BYTES);
    return this.reader;
  }

  /** What went wrong in reading the opened reply. A reply that makes no sense closes the channel. */
  readFailure(): Failure | null {
    const error = this.reader.error;
    if (error === null) return null;
    if (this.reader.remoteException) return new Failure(Cause.Rejected, `The server could not handle the request: ${error}`);
    return this.close(malformed(error));
  }

  close(reason: Failure): Failure {
    if (!this.isOpen) return reason;
    socket_close(this.socket);
    const dropped = `The connection to ${this.endpoint.toString()} was closed when another call gave up waiting for the server`;
    this.failure = reason.isImpatience ? new Failure(Cause.Lost, dropped) : reason;
    this.pending.length = 0;
    return reason;
  }

  /** One read towards the oldest pending reply. Returns as socket_receive does. */
  private receiveSome(timeoutMs: i32): i32 {
    if (this.pending.length == 0) return this.receiveUnasked(timeoutMs);
    const trip = this.pending[0];
    if (trip.reply === null) trip.reply = this.startFrame();
    const reply = trip.reply!;

    let wanted = FRAME_HEADER_BYTES - reply.size;
    if (wanted <= 0) {
      if (!this.checkHeader(reply)) return 1;
      // Reading on into the next frame's header saves a system call for each reply that was asked for ahead.
      wanted += bswap<i32>(load<i32>(reply.start)) + FRAME_HEADER_BYTES;
      // A size is only a claim, so the room grows with what has come.
      const room = reply.capacity - reply.size;
      if (wanted > room) wanted = room > 0 && reply.capacity >= TRUSTED_BYTES ? room : min(wanted, trustedRoom(reply.size));
    } else if (this.pending.length == 1) {
      wanted = max(FIRST_READ_BYTES, reply.capacity) - reply.size;
    }
    const result = socket_receive(this.socket, reply.ensure(wanted), wanted, timeoutMs);
    if (result <= 0) return result;
    this.hasReceived = true;
    reply.size += result;
    if (reply.size >= FRAME_HEADER_BYTES && this.checkHeader(reply)) this.finishFrame(trip, reply);
    return result;
  }

  private receiveUnasked(timeoutMs: i32): i32 {
    const result = socket_receive(this.socket, memory.data(1), 1, timeoutMs);
    if (result > 0) this.close(malformed("it sent bytes that answer no request"));
    return result;
  }

  private startFrame(): ByteBuffer {
    const reply = takeBuffer();
    store<u32>(reply.ensure(FRAME_HEADER_BYTES), this.carried);
    reply.size = this.carriedBytes;
    this.carriedBytes = 0;
    return reply;
  }

  private checkHeader(reply: ByteBuffer): bool {
    const size = bswap<u32>(load<u32>(reply.start));
    if (size > 0 && size <= <u32>MAX_REPLY_BYTES) return true;
    if (size >> 16 == TLS_ALERT_START) this.close(new Failure(Cause.Malformed, "The port speaks TLS; set the key ssl=1"));
    else if (startsHttpReply(size)) this.close(new Failure(Cause.Malformed, SPEAKS_HTTP));
    else if (<i32>size <= 0) this.close(malformed(`a frame claims a size of ${<i32>size}`));
    else this.close(new Failure(Cause.Malformed, `A reply of ${size} bytes is over the limit of 256 MiB; try a lower batchsize`));
    return false;
  }

  private finishFrame(trip: Trip, reply: ByteBuffer): void {
    const frameBytes = FRAME_HEADER_BYTES + bswap<i32>(load<i32>(reply.start));
    const surplus = reply.size - frameBytes;
    if (surplus < 0) return;
    this.pending.shift();
    this.carried = load<u32>(reply.start + frameBytes);
    this.carriedBytes = surplus;
    reply.size = frameBytes;
    if (surplus > (this.pending.length > 0 ? FRAME_HEADER_BYTES : 0)) {
      this.close(malformed("it sent bytes that answer no request"));
      return;
    }
    trip.hasArrived = true;
    if (trip.isDiscarded) trip.discard();
  }

  private explain(hostResult: i32, patience: Patience): Failure | null {
    return hostResult == HOST_TIMED_OUT || hostResult == HOST_INTERRUPTED
      ? patience.reasonToStop(hostResult)
      : this.lose(hostResult);
  }

  private lose(hostResult: i32): Failure {
    const partial = this.pending.length > 0 ? this.pending[0].reply : null;
    const closed =
      partial !== null && partial.size > 0 ? "the server closed it in the middle of a reply" : "the server closed it";
    this.lostBy = hostResult;
    const why = hostResult == 0 ? closed : lastHostError();
    return this.close(new Failure(Cause.Lost, `The connection to ${this.endpoint.toString()} was lost: ${why}`));
  }
}
