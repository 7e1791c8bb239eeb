// One process and one browser serve them all.

import './editing.js';
import './results.js';
import './files.js';
import './access.js';
