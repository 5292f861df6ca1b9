"""The paper's Scatter Search (Jaradat, Ayob and Ahmad, doi:10.1007/s10878-012-9521-8).

| in the paper                      | here                 |
| --------------------------------- | -------------------- |
| Fig. 1, the algorithm             | `loop.py`            |
| diversification generation method | `diversification.py` |
| improvement method                | `improvement.py`     |
| reference set update method       | `reference_set.py`   |
| subset generation method          | `subsets.py`         |
| solution combination method       | `combination.py`     |
| SS, SSV1 and SSV2                 | `methods.py`         |
| Table 1, the parameters           | `parameters.py`      |
"""
