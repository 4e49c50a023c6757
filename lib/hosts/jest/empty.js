// Jest needs a file for a module that an option maps to `false`.
'use strict'
