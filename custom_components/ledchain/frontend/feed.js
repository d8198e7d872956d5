// A chain's news from the integration. It outlasts reloads of the integration and restarts of Home Assistant.

const RETRY_MS = 2000;

export class Feed {
  #connection;
  #entityId;
  #onNews;
  #unsubscribe;
  #timer;
  #attempt = 0;

  /** `onNews` gets objects with `layout`, `state`, `leds`, `lights`, `overlays`, `previews` or `error`. */
  constructor(connection, entityId, onNews) {
    this.#connection = connection;
    this.#entityId = entityId;
    this.#onNews = onNews;
    connection.addEventListener("ready", this.#subscribe);
    connection.addEventListener("disconnected", this.#disconnected);
    this.#subscribe();
  }

  close() {
    this.#connection.removeEventListener("ready", this.#subscribe);
    this.#connection.removeEventListener("disconnected", this.#disconnected);
    this.#stop();
  }

  #stop() {
    this.#attempt++;
    clearTimeout(this.#timer);
    this.#unsubscribe?.().catch(() => {});
    this.#unsubscribe = undefined;
  }

  #disconnected = () => {
    this.#unsubscribe = undefined; // its id means nothing on the next connection
    this.#retry();
  };

  #retry(error) {
    this.#stop();
    this.#onNews({ state: { available: false }, error });
    this.#timer = setTimeout(this.#subscribe, RETRY_MS);
  }

  #subscribe = async () => {
    this.#stop();
    const attempt = this.#attempt;
    const receive = (news) => {
      if (attempt !== this.#attempt) return;
      if (news.ended) this.#retry();
      else this.#onNews(news);
    };
    try {
      const request = { type: "ledchain/subscribe", entity_id: this.#entityId };
      // The library's own resubscribing gives up if the integration is not loaded yet.
      const unsubscribe = await this.#connection.subscribeMessage(receive, request, { resubscribe: false });
      if (attempt === this.#attempt) this.#unsubscribe = unsubscribe;
      else await unsubscribe();
    } catch (error) {
      if (attempt === this.#attempt) this.#retry(error?.code === "not_found" ? error.message : undefined);
    }
  };
}
