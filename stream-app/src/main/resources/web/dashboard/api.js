import {Palette} from '../shared/palette.js';

/** A refusal, in the service's own words. */
export class Refusal extends Error {
  /** @param {string} detail @param {number} status */
  constructor(detail, status) {
    super(detail);
    this.status = status;
  }
}

/** @param {string} path under the list of cohorts @param {RequestInit} [init] */
export async function request(path, init) {
  // The page's own address may hold a password, and fetch refuses one that does.
  const url = new URL(`api/v1/cohorts${path}`, location.origin + location.pathname);
  const response = await fetch(url, init).catch(() => {
    throw new Refusal('The service does not answer. Check that it is running.', 0);
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Refusal(problem.detail ?? `The service answered ${response.status}.`, response.status);
  }
  return response.json();
}

/** Turns a 404 into a value. @param {(detail: string) => any} value */
export const ifAbsent = value => failure => (failure.status === 404 ? value(failure.message) : Promise.reject(failure));

/** @param {Record<string, any>} values empty ones are left out, and a list repeats its name */
export const queryOf = values =>
  new URLSearchParams(Object.entries(values).flatMap(([name, value]) => [value].flat().map(one => [name, one]))
    .filter(([, value]) => value != null && value !== ''));

/** Browsers resolve these two in a path, however they are encoded. @param {string} id */
export const isDots = id => id === '.' || id === '..';

/** Asks for assignments under the active model. */
export const CURRENT = {view: 'current'};

/** Asks for the lab's names of clusters in every version. */
const NAMED = {named: true};

/** One cohort of the service. */
export class Cohort {
  palette = new Palette();
  #documents = new Map();
  #edition;
  #kept;
  #history = {latest: 0, models: []};
  #active = 0;

  /** @param {string} name */
  constructor(name) {
    this.name = name;
    this.path = `/${encodeURIComponent(name)}`;
  }

  /** @param {string} route @param {Record<string, any>} [query] */
  get(route, query = {}) {
    return request(`${this.path}/${route}?${queryOf(query)}`);
  }

  /** @param {string} route @param {BodyInit} [body] @param {Record<string, any>} [query] */
  post(route, body, query = {}) {
    return request(`${this.path}/${route}?${queryOf(query)}`, {method: 'POST', body});
  }

  /** @param {string} route empty for the cohort itself @param {Record<string, any>} query */
  delete(route, query) {
    return request(`${this.path}${route && '/'}${route}?${queryOf(query)}`, {method: 'DELETE'});
  }

  /**
   * Brings the versions' summaries up to a status, and returns them, oldest first. They settle colours and names.
   * Versions never change, but the names that the lab gave do, and samples are deleted.
   * @param {any} status
   */
  async follow(status) {
    const edition = JSON.stringify([status?.activeVersion, status?.clusterNames]);
    if (edition !== this.#edition || status?.keptSamples < this.#kept) {
      this.#documents.clear();
      this.#history = {latest: 0, models: []};
    }
    [this.#edition, this.#kept, this.#active] = [edition, status?.keptSamples, status?.activeVersion ?? 0];
    if ((status?.latestVersion ?? 0) !== this.#history.latest) {
      const {models} = await this.get('models', NAMED);
      if (this.#active > 0 && !models.some(({version}) => version === this.#active)) {
        models.unshift(...(await this.get('models', {before: this.#active + 1, limit: 1})).models);
      }
      models.forEach(({clusters}) => this.palette.learn(clusters));
      this.#history = {latest: models.at(-1)?.version ?? 0, models};
    }
    return this.#history.models;
  }

  /** @param {number} [version] the active one if absent @returns {{id: string, name: string}[]} */
  clusters(version = this.#active) {
    return this.#history.models.find(model => model.version === version)?.clusters ?? [];
  }

  /** Every view takes a cluster's name from here. @param {string} id @param {number} [version] */
  cluster(id, version) {
    return this.clusters(version).find(cluster => cluster.id === id) ?? {id};
  }

  /** @param {number} version @returns {Promise<import('../shared/types.js').Model>} */
  model(version) {
    return this.#unchanging(`models/${version}`);
  }

  /** @param {number} version @returns {Promise<import('../shared/types.js').Overview>} */
  overview(version) {
    return this.#unchanging(`models/${version}/overview`);
  }

  async #unchanging(route) {
    if (!this.#documents.has(route)) {
      this.#documents.set(route, await this.get(route, NAMED));
    }
    const document = this.#documents.get(route);
    if (this.#documents.size > 8) {
      this.#documents.delete(this.#documents.keys().next().value);
    }
    return document;
  }
}
