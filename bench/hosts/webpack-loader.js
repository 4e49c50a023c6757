// Removes the only two annotations that the generated app has. A real compiler would hide the resolver's share.
'use strict'

module.exports = (source) => source.replace(/: (?:number|unknown\[\]) =/g, ' =')
