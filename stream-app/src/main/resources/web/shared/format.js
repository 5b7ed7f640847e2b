// Numbers and names as people read them.

const RANK_PREFIX = /^(?:[A-Za-z]{0,2}|D_\d+)__/;
const VAGUE_RANK = /^(uncultured.*|unidentified.*|.*metagenome|incertae.sedis|spp?\.?)$/i;
const UNREACHED_RANK = /^(|na|other|unknown|unassigned|unclassified)$/i;

/** @param {number} value */
export const whole = value => Math.round(value).toLocaleString('en');

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.0005) {
    return '<0.1%';
  }
  if (share >= 0.995 && share < 1) {
    return '>99%';
  }
  return `${(100 * share).toFixed(share === 0 || share >= 0.0995 ? 0 : 1)}%`;
}

/** @param {number} value */
export const plainNumber = value => value.toLocaleString('en', Math.abs(value) < 100 ? {maximumSignificantDigits: 3} : {maximumFractionDigits: 0});

/** @param {number} p */
export const pValue = p => (p < 0.001 ? '<0.001' : p.toFixed(3));

/** @param {string} instant */
export const moment = instant =>
  new Date(instant).toLocaleString('en-GB', {dateStyle: 'medium', timeStyle: 'short'});

/** @param {number | string} time */
export const isoDate = time => new Date(time).toISOString().slice(0, 10);

/** @param {string} text @param {number} most */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

/** The end of a lineage, from its last informative rank. @param {string} taxon */
export function taxonLabel(taxon) {
  if (taxon === 'Other') {
    return 'All rarer taxa together';
  }
  const ranks = taxon.split(/[;|]/).map(rank => rank.trim().replace(RANK_PREFIX, ''));
  while (ranks.length > 1 && UNREACHED_RANK.test(ranks.at(-1))) {
    ranks.pop();
  }
  let first = ranks.length - 1;
  while (first > 0 && (VAGUE_RANK.test(ranks[first]) || /^[a-z]*$/.test(ranks[first]))) {
    first--;
  }
  return shorten(ranks.slice(first).join(' ').trim() || taxon, 40);
}

/** A supervised cluster's id is its name. @param {string} id @param {string} [name] */
export const clusterLabel = (id, name) => (!name || name === id ? id : `${id} · ${name}`);

/** @param {Record<string, number>} counts */
export const totalOf = counts => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** Safe for keys such as `constructor`. @param {Record<string, number>} tally @param {string} key */
export const countOf = (tally, key) => (Object.hasOwn(tally, key) ? tally[key] : 0);
