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

addEventListener('hashchange', () => follow(location.hash));
follow(location.hash);

for (const button of buttons) {
  // The address then names the view, for a reader who passes it on.
  button.addEventListener('change', () => {
    try {
      history.replaceState(null, '', `#view=${encodeURIComponent(nameOf(button))}`);
    } catch {
      // A page in a sandbox may not change its address.
    }
  });
}
