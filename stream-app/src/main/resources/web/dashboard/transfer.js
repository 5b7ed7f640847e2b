/**
 * One request's worth of an upload: a table with its sheet and taxonomy, or a sheet alone.
 * @typedef {object} Transfer
 * @property {File} file the table, or the sheet that is alone
 * @property {(route: string, terms?: object) => Promise<any>} post
 */

/**
 * @param {Record<'table' | 'sheet' | 'taxonomy', File[]>} files
 * @param {import('./api.js').Cohort} cohort
 * @param {Record<string, any>} query the reading options
 * @returns {Transfer[]}
 */
export function transfersOf({table, sheet, taxonomy}, cohort, query) {
  const names = files => files.map(({name}) => name).join(' and ');
  if (taxonomy.length > 1 || (table.length > 0 && sheet.length > 1)) {
    throw new Error(`A table takes one sample sheet and one taxonomy. Of ${names(taxonomy.length > 1 ? taxonomy : sheet)}, `
      + 'remove all but one, or say what else they are.');
  }
  if (table.length === 0 && taxonomy.length > 0) {
    throw new Error(`${names(taxonomy)} is a taxonomy, which has no counts. Add its table.`);
  }
  const transfer = (file, parts) => ({
    file,
    post(route, terms) {
      const body = new FormData();
      Object.entries(parts).filter(([, part]) => part).forEach(([name, part]) => body.append(name, part));
      return cohort.post(route, body, {...query, column: parts.metadata && query.column, ...terms});
    },
  });
  return table.length === 0 ? sheet.map(file => transfer(file, {metadata: file}))
    : table.map(file => transfer(file, {table: file, metadata: sheet[0], taxonomy: taxonomy[0]}));
}
