// Stands in for the modules that a build without a server never loads.
export {};
