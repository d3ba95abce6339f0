PAGES = {
    "manifest": ("anyone", "", "GET"),
    "service-worker": ("anyone", "", "GET"),
    "no-connection": ("signed in", "", "GET"),
}
