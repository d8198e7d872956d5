// Asks the bridge for its fast feed, for as long as an element is on screen. The bridge falls back by itself.

const ASK_EVERY_MS = 4000;

export class Watch {
  #connection;
  #entityId;
  #observer;
  #timer;
  #onScreen = false;

  constructor(element, connection, entityId) {
    [this.#connection, this.#entityId] = [connection, entityId];
    this.#observer = new IntersectionObserver((entries) => {
      this.#onScreen = entries.at(-1).isIntersecting;
      this.#askIfSeen();
    });
    this.#observer.observe(element);
    this.#timer = setInterval(this.#askIfSeen, ASK_EVERY_MS);
    document.addEventListener("visibilitychange", this.#askIfSeen);
  }

  close() {
    this.#observer.disconnect();
    clearInterval(this.#timer);
    document.removeEventListener("visibilitychange", this.#askIfSeen);
  }

  /** With `previews`, the bridge also sends its small pictures of effects and presets. */
  ask(previews = false) {
    if (!this.#connection.connected) return;
    const request = { type: "ledchain/watch", entity_id: this.#entityId, previews };
    this.#connection.sendMessagePromise(request).catch(() => {}); // the feed says when a chain is away
  }

  #askIfSeen = () => {
    if (this.#onScreen && !document.hidden) this.ask();
  };
}
