/** Stopwatches that run inside the page. Each must stand alone, since only its text gets there. */

/** Runs the active cell, and times its output's arrival and the frame in which `picture` shows. */
export async function firstPicture(picture) {
  const cell = window.jupyterapp.shell.currentWidget.content.activeCell;
  const times = { started: performance.now() };
  cell.model.outputs.changed.connect(
    ({ length }) => length && (times.arrived ??= performance.now())
  );
  window.longTasks = [];
  new PerformanceObserver(list =>
    window.longTasks.push(...list.getEntries().map(({ duration }) => duration))
  ).observe({ type: 'longtask' });
  void window.jupyterapp.commands.execute('notebook:run-cell');
  while (!cell.node.querySelector(picture)?.getBoundingClientRect().height) {
    await new Promise(requestAnimationFrame);
  }
  await new Promise(resolve => setTimeout(resolve));
  return { ...times, drawn: performance.now() };
}

export async function whenLive() {
  while (!document.querySelector('.slotbook-histogram-badge[data-level=live]')) {
    await new Promise(requestAnimationFrame);
  }
  return performance.now();
}

/** Types each number of bins, and times the wait until its chart is in the page and laid out. */
export async function rebin(counts) {
  const input = document.querySelector('[aria-label="Number of bins"]');
  const charts = document.querySelector('.slotbook-histogram-charts');
  const times = [];
  for (const count of counts) {
    const before = charts.innerHTML;
    const started = performance.now();
    input.value = count;
    input.dispatchEvent(new Event('change'));
    while (charts.ariaBusy === 'true') {
      await new Promise(resolve => {
        const observer = new MutationObserver(() => resolve(observer.disconnect()));
        observer.observe(charts, { attributes: true });
      });
    }
    charts.getBoundingClientRect();
    times.push(performance.now() - started);
    if (charts.innerHTML === before) {
      throw new Error(`${count} bins did not change the chart.`);
    }
    await new Promise(resolve => setTimeout(resolve, 100));
  }
  return times;
}

/** Times each move of a pressed pointer that changes the selection, to the end of its frame. */
export function watchBrush() {
  const steps = (window.brushSteps = []);
  const selected = document.querySelector('.slotbook-histogram-selected');
  const onMove = ({ buttons }) => {
    const [started, before] = [performance.now(), selected.textContent];
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      const waiting = document.querySelector('.slotbook-histogram-charts').ariaBusy === 'true';
      if (buttons && (waiting || selected.textContent !== before)) {
        steps.push({ time: performance.now() - started, waiting });
      }
    };
    requestAnimationFrame(() => port2.postMessage(null));
  };
  window.addEventListener('pointermove', onMove, { capture: true });
}

/** The same for Mosaic, whose step ends with the frame after its last chart was replaced. */
export function watchMosaicBrush() {
  const steps = (window.brushSteps = []);
  let started;
  window.addEventListener(
    'pointermove',
    ({ buttons }) => buttons && (started ??= performance.now()),
    { capture: true }
  );
  new MutationObserver(() => {
    const { port1, port2 } = new MessageChannel();
    const since = started;
    started = undefined;
    port1.onmessage = () =>
      since && steps.push({ time: performance.now() - since, waiting: false });
    requestAnimationFrame(() => port2.postMessage(null));
  }).observe(document.querySelector('.plot:nth-child(3)'), { childList: true });
}
