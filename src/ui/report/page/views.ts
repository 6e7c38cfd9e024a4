/** Runs in an exported page with views: follows links into another view, and `#view=Name`. */

const buttons = [...document.querySelectorAll<HTMLInputElement>('.slotbook-view input')];
const nameOf = (button: HTMLInputElement): string => button.parentElement!.textContent ?? '';

function follow(hash: string): void {
  const fragment = new URLSearchParams(`id=${hash.slice(1).replace(/[&+]/g, encodeURIComponent)}`);
  const id = fragment.get('id')!;
  const named = buttons.find(button => `view=${nameOf(button)}`.toLowerCase() === id.toLowerCase());
  const target = document.getElementById(id) ?? document.getElementsByName(id)[0];
  const shows = (button: HTMLInputElement): boolean =>
    !!target && !target.closest(`.slotbook-not-in-${buttons.indexOf(button)}`);
  const chosen =
    named ?? buttons.find(button => button.checked && shows(button)) ?? buttons.find(shows);
  if (chosen && !chosen.checked) {
    chosen.checked = true;
    target?.scrollIntoView();
  }
}

/** Keeps the open view in the history's present entry, or in a new one with the address `hash`. */
function remember(hash?: string): void {
  const state = { ...history.state, slotbookView: buttons.findIndex(({ checked }) => checked) };
  try {
    history[hash ? 'pushState' : 'replaceState'](state, '', hash);
  } catch {
    // A page in a sandbox may not change its address.
  }
}

/** Back and Forward come to an entry that knows its view. */
function arrive(): void {
  const earlier = buttons[history.state?.slotbookView];
  if (earlier) {
    earlier.checked = true;
  } else {
    follow(location.hash);
    remember();
  }
}

addEventListener('popstate', arrive);
addEventListener('hashchange', arrive);
arrive();

for (const button of buttons) {
  // The address then names the view, for a reader who passes it on.
  button.addEventListener('change', () => remember(`#view=${encodeURIComponent(nameOf(button))}`));
}
