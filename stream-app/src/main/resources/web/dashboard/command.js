import {button, el, fill, notice} from '../shared/dom.js';

/** Buttons that change something. One command runs at a time, and `outcome` says what came of it. */
export class Commands {
  outcome = el('div.stack', {role: 'status'});
  #refresh;
  #busy = false;

  /** @param {() => Promise<void>} refresh */
  constructor(refresh) {
    this.#refresh = refresh;
  }

  /** @param {string} text @param {() => Promise<string | void>} work @param {object} [attributes] */
  button(text, work, attributes) {
    // The second click of a double click may land on a button that has just taken the first one's place.
    return button(text, ({detail}) => detail < 2 && this.run(work), attributes);
  }

  /** @param {() => Promise<string | void>} work returns what to say */
  async run(work) {
    if (this.#busy) {
      return;
    }
    this.#busy = true;
    document.body.classList.add('working');
    fill(this.outcome, notice('info', 'Working…'));
    const said = await work().then(text => text && notice('info', text), ({message}) => notice('error', message));
    await this.#refresh();
    fill(this.outcome, said);
    document.body.classList.remove('working');
    this.#busy = false;
  }
}

/** @param {Promise<{done: boolean}>} sent @param {string} success */
export const outcomeOf = async (sent, success) =>
  ((await sent).done ? success : 'The command is stored, and will be carried out shortly.');
