// `node --import resolvent/register main.js`. It is loaded for its effect, and exports nothing.
export {}
