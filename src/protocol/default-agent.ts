/** The agent that answers unless another is named. It is apart from the schemas, which the browser does not load. */
export const DEFAULT_AGENT = 'daemion';
