"""The pages and API routes of the tools, with a folder for each tool."""
