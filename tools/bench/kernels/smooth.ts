// smooth.js <ply>: ten iterations of Taubin's filter.
import { readMesh } from '@meshpipe/formats/stream';
import { collectMesh } from '@meshpipe/stream';
import { smoothMesh } from '@meshpipe/surface';
import { timeCall } from '../kernel-time.js';
