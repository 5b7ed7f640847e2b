// The forms that the views read. The HTTP API's own are in /openapi.json.

/**
 * @typedef {object} Cluster
 * @property {string} id
 * @property {string} name
 * @property {number} weight
 * @property {number} [stability]
 * @property {number[]} composition in the order of the model's taxa
 * @property {{taxon: string, share: number, shareElsewhere: number}[]} drivers
 */

/**
 * @typedef {object} Model the parts of model.json that are drawn
 * @property {string[]} taxa
 * @property {string} family
 * @property {boolean} supervised
 * @property {Cluster[]} clusters
 * @property {string[]} warnings
 * @property {{samples: number, options: Record<string, string>}} provenance
 * @property {{clusters: number, family: string, factors: number, bic?: number, icl?: number,
 *   problem: string}[]} selection
 * @property {'mixture' | 'composition'} [grouping] absent, like the rest, if the model holds no evidence
 * @property {{pValue: number, passed: boolean}} [modelCheck]
 * @property {'distinct' | 'weak' | 'none'} [separation]
 * @property {string} [separationMeasure]
 * @property {number} [separationFigure]
 * @property {{clusters: number, silhouette: number, expected: number}[]} [silhouettes]
 */

/**
 * @typedef {object} Overview empty when the model came without samples
 * @property {number} [samples]
 * @property {{explained: number[], points: [x: number, y: number, cluster: number, id: string][]}} [pca]
 * @property {{taxon: string, clusters: number[][]}[]} [boxes] five percentiles, or none
 */

export {};
