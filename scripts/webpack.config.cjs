/** Merged into the configuration of @jupyterlab/builder. */
const quick = {
  cache: { type: 'filesystem', cacheDirectory: `${__dirname}/../.cache/webpack` },
  optimization: { minimize: false, concatenateModules: false }
};

module.exports = {
  performance: false,
  ...(process.env.SLOTBOOK_DEV ? quick : {})
};
