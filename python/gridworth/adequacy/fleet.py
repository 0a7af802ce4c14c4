"""The fleet model: a few weighted sites stand for all plants. Agostini et al. (2025), Equation 2."""

import numpy as np

from gridworth.arrays import Floats


def fleet_weights(site_profiles: Floats, observed: Floats) -> Floats:
    """The weights, none negative, that minimise the squared error of `site_profiles @ weights`.

    `site_profiles` has one column a site and one row an hour; both are capacity factors. The problem is
    linear, so least squares gives the optimum that the paper approaches with a derivative-free search.
    """
    from scipy.optimize import nnls

    return np.asarray(nnls(site_profiles, observed, maxiter=100 * site_profiles.shape[1])[0])
