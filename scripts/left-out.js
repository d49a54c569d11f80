// Stands, in the bundle of `configtest`, for packages that only the answer to a request needs.
function leftOut() {
  throw new Error('a check has called for a package that its bundle leaves out');
}

export { leftOut as decodeHTML, leftOut as default };
