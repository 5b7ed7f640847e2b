import {el, notice} from '../shared/dom.js';
import {counted} from '../shared/format.js';
import {taxonName} from '../shared/model.js';
import {numberColumn, tableCard, textColumn} from '../shared/table.js';
import {link} from './route.js';

// Which databases named a cohort's samples, and what the model could not match.

const TAXA_NAMED = 5;

/** @param {any} status */
export const unmatchedNotice = ({setAside: {unmatched}}) => unmatched > 0 && notice('warning',
  el('strong', {}, `Kept out of refits and drift tests: ${counted(unmatched, 'unmatched sample')}. `),
  'Most of their reads are in taxa that the model never saw. Another database’s genera are translated, ',
  'but sequence ids and higher ranks cannot be: send such samples again with a taxonomy. ',
  link({view: 'samples', status: 'unmatched'}, 'See them'));

/** Shown where there are several, or taxa without a match. @param {any[]} namings */
export function namingsCard(namings) {
  const largest = row => row.unmatched.slice(0, TAXA_NAMED).map(({taxon}) => taxon);
  return (namings.length > 1 || namings.some(row => row.unmatched.length > 0)) && tableCard({
    title: 'Namings', note: 'The databases that named the latest samples. The model meets each on the genera that both express.',
  }, [
    textColumn('Looks like', row => row.name),
    numberColumn('Samples', row => row.samples),
    textColumn('Largest taxa with no match', row => largest(row).join(', '), (_, row) => el('span.inline', {}, largest(row).map(taxonName))),
  ], namings);
}
