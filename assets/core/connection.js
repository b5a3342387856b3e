// The socket to the server: one request at a time, and a new connection whenever it drops.

import { decode } from "./wire.js";

const LONGEST_WAIT = 3000;
const UNKNOWN_SESSION = 4404;

/** @typedef {import("./protocol.js").Reply & {bytes?: ArrayBuffer}} Answer */

export class Connection {
  /** @param {string} path */
  constructor(path) {
    this.url = new URL(path, location.href).href.replace("http", "ws");
    this.queue = [];
    this.asked = null;
    this.wait = 250;
    this.listener = null;
  }

  /** `listener` has greeting(), receive(reply) and lost(isForgotten). */
  open(token, listener = this.listener) {
    this.close();
    this.listener = listener;
    const socket = (this.socket = new WebSocket(this.url));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => this.request({ do: "hello", token, ...listener.greeting() });
    socket.onmessage = ({ data }) => this.#receive(data);
    socket.onclose = ({ code }) => {
      this.close();
      listener.lost(code === UNKNOWN_SESSION);
      this.retry = setTimeout(() => this.open(token), this.wait);
      this.wait = Math.min(2 * this.wait, LONGEST_WAIT);
    };
  }

  close() {
    clearTimeout(this.retry);
    if (this.socket) {
      this.socket.onopen = this.socket.onmessage = this.socket.onclose = null;
      this.socket.close();
    }
    for (const waiting of [this.asked, ...this.queue.splice(0)]) waiting?.resolve({});
    this.socket = this.asked = null;
  }

  /**
   * Resolves to the reply, or to {} if there will be none. A request takes the place of one
   * with the same `topic` that is still waiting, so that a drag never builds up a backlog.
   * @returns {Promise<Answer>}
   */
  request(message, topic) {
    if (this.socket?.readyState !== WebSocket.OPEN) return Promise.resolve({});
    return new Promise((resolve) => {
      const stale = topic ? this.queue.findIndex((waiting) => waiting.topic === topic) : -1;
      if (stale >= 0) this.queue.splice(stale, 1)[0].resolve({});
      this.queue.push({ message, topic, resolve });
      this.#sendNext();
    });
  }

  #sendNext() {
    if (this.asked || !this.queue.length) return;
    this.asked = this.queue.shift();
    this.socket.send(JSON.stringify(this.asked.message));
  }

  #receive(bytes) {
    this.wait = 250;
    const reply = decode(bytes);
    if (reply.changed) return this.listener.receive(reply);
    const { resolve } = this.asked;
    this.asked = null;
    this.#sendNext();
    resolve({ ...reply, bytes });
    this.listener.receive(reply);
  }
}
