"""Mathematics: filters, features, classifiers, evidence and statistics.

Private, except for the names in ``models.erp.estimators.__all__``.
"""

__all__: list[str] = []
