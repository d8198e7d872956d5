// Asks the bridge for its fast feed, for as long as an element is on screen. The bridge falls back by itself.

const ASK_EVERY_MS = 4000;
const ASK_AGAIN_MS = 500;

export class Watch {
  #connection;
  #entityId;
  #observer;
  #timer;
  #retry;
  #onScreen = false;
  #wantsPreviews = false;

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
    clearTimeout(this.#retry);
    document.removeEventListener("visibilitychange", this.#askIfSeen);
  }

  /** Asks for the small pictures of effects and presets, until `gotPreviews`. */
  askForPreviews() {
    this.#wantsPreviews = true;
    this.#ask();
    // On a page that has just opened, the answer can reach the broker before Home Assistant's subscription does.
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => this.#wantsPreviews && this.#ask(), ASK_AGAIN_MS);
  }

  gotPreviews() {
    this.#wantsPreviews = false;
  }

  #ask() {
    if (!this.#connection.connected) return;
    const request = { type: "ledchain/watch", entity_id: this.#entityId, previews: this.#wantsPreviews };
    this.#connection.sendMessagePromise(request).catch(() => {}); // the feed says when a chain is away
  }

  #askIfSeen = () => {
    if (this.#onScreen && !document.hidden) this.#ask();
  };
}
