/** Runs in an exported page that has something wide, but no table. */
import { fitWhenPrinted } from './paper-fitting.js';

fitWhenPrinted();
