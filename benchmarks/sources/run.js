/** Histograms of DuckDB relations and Polars lazy frames. compare.py has the method. */
import { python, run } from '../../scripts/project.js';

run(python, ['benchmarks/sources/compare.py', ...process.argv.slice(2)]);
