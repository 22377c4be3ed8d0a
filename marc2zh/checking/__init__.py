"""Find what is wrong in a library's own records, and say how to mend it.

for finding in marc2zh.check("export.mrc"):
    print(finding.id, finding.field, finding.suggestion)
"""
