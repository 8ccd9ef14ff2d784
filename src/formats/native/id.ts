/** The id of Deskshop's own format. It extends ODD's, and is stored and published under that name. */
export const NATIVE_FORMAT = 'odd';
