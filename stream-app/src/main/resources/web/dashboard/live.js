/** Not every change has an event, so a timer asks as well. */
const TIMER_MILLIS = 5000;
const LEAST_PAUSE_MILLIS = 1000;

/** Calls for an update whenever a cohort changes, without crowding the service. */
export class Live {
  #update;
  #connected;
  #path;
  #source;
  #busy = false;
  #wanted = false;

  /** @param {() => Promise<void>} update @param {(live: boolean) => void} connected */
  constructor(update, connected) {
    this.#update = update;
    this.#connected = connected;
    document.addEventListener('visibilitychange', () => this.#listen());
    setInterval(() => {
      if (this.#source?.readyState === EventSource.CLOSED) {
        this.#listen();
      }
      this.#ask();
    }, TIMER_MILLIS);
  }

  /** @param {import('./api.js').Cohort} cohort */
  follow(cohort) {
    this.#path = cohort.path;
    this.#listen();
  }

  #listen() {
    this.#source?.close();
    // A browser allows six connections to a host, so hidden tabs give theirs up.
    if (document.hidden || !this.#path) {
      return;
    }
    const types = ['status', 'model', 'drift', 'run'];
    this.#source = new EventSource(`api/v1/cohorts${this.#path}/events?types=${types}`);
    [...types, 'overflow', 'open'].forEach(type => this.#source.addEventListener(type, () => this.#ask()));
    this.#source.addEventListener('open', () => this.#connected(true));
    this.#source.addEventListener('error', () => this.#connected(false));
  }

  async #ask() {
    this.#wanted = true;
    if (this.#busy || document.hidden) {
      return;
    }
    this.#busy = true;
    while (this.#wanted) {
      this.#wanted = false;
      const start = performance.now();
      await this.#update();
      // The slower an update, the longer the rest after it.
      const pause = Math.min(10_000, Math.max(LEAST_PAUSE_MILLIS, 4 * (performance.now() - start)));
      await new Promise(resolve => setTimeout(resolve, pause));
    }
    this.#busy = false;
  }
}
