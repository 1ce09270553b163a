/** Set by the build: the package's version and a hash of its source. */
declare const TAILGRID_BUILD: string | undefined;

/** Two processes with one engine version give the same bits, and only such processes share a run. */
export const ENGINE_VERSION: string = typeof TAILGRID_BUILD === 'string' ? TAILGRID_BUILD : 'unbuilt';
