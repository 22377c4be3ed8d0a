"""A local web application in which a cataloguer finds what is wrong, mends it, and takes the records back.

app = create_app(Workspace(Path("my-edits")), port=8080)
"""
