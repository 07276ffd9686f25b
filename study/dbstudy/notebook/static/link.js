// The conversation with the kernel. Every request carries the inputs since the last one and the
// time, and gets one update. The kernel has no timer, so no update is made that nobody waits for.

const MOST_UNANSWERED = 6;
const [LEAST_INTERVAL_MS, LONGEST_INTERVAL_MS] = [33, 150];
// A request costs the server and the page several times what it costs the kernel. Where they share
// a few cores, the painter must still get its frames.
const REST_PER_ANSWER = 6;
const IDLE_INTERVAL_MS = 100;
const BUSY_AFTER_MS = 1000;

export class Link {
  /** "live", "busy" (the kernel does not answer) or "gone" (it never will). */
  state = "live";
  /** Known before a request goes unanswered, and also if the kernel answers in another thread. */
  runsCell = false;
  #client = Math.random().toString(36).slice(2);
  #inputs = [];
  #unanswered = new Map();
  #requests = 0;
  #serial = null;
  #wantsWhole = true;
  #again = false;
  #sentAt = -Infinity;
  #took = 0;
  #idleInterval = 0;
  #timer;
  #watchdog;
  #kernel;
  #onKernelStatus = (_, status) => /restarting|dead/.test(status) && this.end();
  #onKernelMessage = (_, { header, parent_header, content }) => {
    if (header.msg_type !== "status" || parent_header.msg_type !== "execute_request") return;
    this.runsCell = content.execution_state === "busy";
    this.onState();
  };

  constructor(model, { onUpdate, onState, onFailure }) {
    Object.assign(this, { model, onUpdate, onState, onFailure });
    model.on("msg:custom", (update, buffers) => this.#receive(update, buffers));
    model.on("comm:close", () => this.end());
    // Only JupyterLab and Notebook show their kernel. Elsewhere a restart is seen as silence.
    this.#kernel = model.widget_manager?.kernel;
    this.#kernel?.statusChanged?.connect(this.#onKernelStatus);
    this.#kernel?.iopubMessage?.connect(this.#onKernelMessage);
    this.#pump();
  }

  send(input) {
    if (this.state === "gone") return;
    this.#inputs.push({ t: performance.now(), ...input });
    this.#pump();
  }

  end() {
    clearTimeout(this.#timer);
    clearTimeout(this.#watchdog);
    this.#kernel?.statusChanged?.disconnect(this.#onKernelStatus);
    this.#kernel?.iopubMessage?.disconnect(this.#onKernelMessage);
    this.#setState("gone");
  }

  // Inputs wait here, not in the kernel's queue, where each would cost a frame that is stale.
  #pump() {
    clearTimeout(this.#timer);
    const wanted = this.#inputs.length || this.#again || this.#wantsWhole;
    if (!wanted || this.state === "gone" || this.#unanswered.size >= MOST_UNANSWERED) return;
    const wait = this.#sentAt + this.#interval() - performance.now();
    if (wait > 0) this.#timer = setTimeout(() => this.#pump(), wait);
    else this.#request();
  }

  // A click or a key goes at once. Moves and the wheel come in floods, and go in batches.
  #interval() {
    if (this.#inputs.some(({ kind }) => kind !== "move" && kind !== "wheel")) return 0;
    const wanted = this.#inputs.length ? REST_PER_ANSWER * this.#took : Math.max(this.#took, this.#idleInterval);
    return Math.min(Math.max(wanted, LEAST_INTERVAL_MS), LONGEST_INTERVAL_MS);
  }

  #request() {
    const t = (this.#sentAt = performance.now());
    const number = ++this.#requests;
    const request = { client: this.#client, number, t, whole: this.#wantsWhole };
    request.inputs = this.#inputs.splice(0);
    this.#wantsWhole = false;
    this.#unanswered.set(number, t);
    try {
      this.model.send(request);
    } catch {
      return this.end();
    }
    if (this.#unanswered.size === 1) this.#watch(BUSY_AFTER_MS);
    this.#pump();
  }

  // Asks again ever more rarely, in case the requests were lost with the connection.
  #watch(patience) {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => {
      if (this.state === "busy") this.#request();
      if (this.state === "gone") return;
      this.#setState("busy");
      this.#watch(Math.min(2 * patience, 60000));
    }, patience);
  }

  #receive(update, buffers) {
    if (update.failure) this.onFailure(update.failure);
    if (update.client === this.#client) {
      for (const number of this.#unanswered.keys()) {
        if (number <= update.answers) this.#unanswered.delete(number);
      }
      this.#again = update.again;
      this.#idleInterval = update.urgent ? 0 : IDLE_INTERVAL_MS;
      this.#took = update.took ?? 0;
      clearTimeout(this.#watchdog);
      if (this.#unanswered.size) this.#watch(BUSY_AFTER_MS);
      this.#setState("live");
    }
    if (update.failure) return this.#pump();
    // An update holds what changed since the one before, so it is of no use after a gap.
    if (update.whole || (this.#serial !== null && update.serial === this.#serial + 1)) {
      this.#serial = update.serial;
      this.onUpdate(update, buffers);
    } else if (this.#serial !== null || !this.#unanswered.size) {
      this.#serial = null;
      this.#wantsWhole = true;
    }
    this.#pump();
  }

  #setState(state) {
    if (state === this.state) return;
    this.state = state;
    this.onState();
  }
}
