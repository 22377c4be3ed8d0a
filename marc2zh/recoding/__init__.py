"""Add 853-865 pairs for a file's 866-868 statements, and leave every other byte as it is.

recoded = marc2zh.recode("holdings.mrc", "coded.mrc")
print(recoded.statements, "statements coded")
"""
