"""What makes a page hard to read, as the browser lays it out."""

import re

# Text that reaches past the edge of a box that hides the rest, or that scrolls sideways to it.
_CUT_OFF = """() => {
    const cut = new Map(), range = document.createRange();
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    // These are meant: words for screen readers only, and a file's own rows, however wide it is.
    const meant = ".unseen, .skip, .sample";
    while (texts.nextNode()) {
        const text = texts.currentNode, owner = text.parentElement;
        if (!text.data.trim() || owner.closest(meant)) continue;
        if (!owner.checkVisibility({ visibilityProperty: true })) continue;
        range.selectNodeContents(text);
        const words = range.getBoundingClientRect();
        if (!words.width) continue;
        for (let box = owner; box !== document.body; box = box.parentElement) {
            const style = getComputedStyle(box);
            if (style.overflow === "visible") continue;
            if (style.textOverflow === "ellipsis") break;
            const edge = box.getBoundingClientRect();
            const beside = Math.max(edge.left - words.left, words.right - edge.right);
            const below = Math.max(edge.top - words.top, words.bottom - edge.bottom);
            if (beside > 1 || (below > 1 && !["auto", "scroll"].includes(style.overflowY))) {
                cut.set(box, [...(cut.get(box) ?? []), text.data.trim().replace(/\\s+/g, " ")]);
                break;
            }
        }
    }
    return [...cut.values()].map((words) => words.slice(0, 4).join(" | "));
}"""
_SETTLED = """async (width) => {
    const frame = () => new Promise(requestAnimationFrame);
    while (innerWidth !== width) await frame();
    await frame();
    await frame();
    const charts = [...document.querySelectorAll("[data-chart]")];
    await Promise.all(charts.map((chart) => Plotly.Plots.resize(chart)));
}"""
_SCROLLS_SIDEWAYS = "document.documentElement.scrollWidth > document.documentElement.clientWidth"
_VISIBLE_TEXT = """() => {
    const unseen = document.querySelectorAll(".unseen:not([hidden])");
    unseen.forEach((words) => (words.hidden = true));
    const text = document.body.innerText;
    unseen.forEach((words) => (words.hidden = false));
    return text;
}"""
# The template formatter wraps lines, and a line break before a mark shows as a space.
_LOOSE_MARK = re.compile(r".{0,30}\s[,.;:](?=\s|$)")


def resize(page, size):
    page.set_viewport_size(size)
    page.evaluate(_SETTLED, size["width"])


def layout_faults(page):
    faults = [f"cut off: {words}" for words in page.evaluate(_CUT_OFF)]
    return faults + ["the page scrolls sideways"] * page.evaluate(_SCROLLS_SIDEWAYS)


def loose_marks(page):
    found = _LOOSE_MARK.findall(page.evaluate(_VISIBLE_TEXT))
    return [f"a space before a mark: {words!r}" for words in found]
