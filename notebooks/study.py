# %% [markdown]
# # A study

# %% tags=["parameters"]
folder = "."

# %%
from revax.study.page import Page

page = Page(folder)
page.opening()

# %% [markdown]
# ## The fit
#
# Each reported count is compared with the model's total over the same days.

# %%
page.figure("fit", "Reported and fitted counts, as a mean per day over the days that each covers.")
page.figure("residuals", "Pearson residuals. Long runs on one side mean that the model misses a trend.")

# %% [markdown]
# ## Estimates, and whether the data identify them
#
# `lower` and `upper` are a 95% parametric bootstrap interval. The profile interval holds the values at which
# the best fit is not clearly worse. A value is *identified* if the data, and not its search range, end that
# interval on both sides: a rise counts only if it stands with wider ranges and fresh starts. Both intervals
# take the model and every fixed value as right.

# %%
page.table("estimates", "The fitted values.")
page.figure("profiles", "Profile likelihoods. The dashed line ends each 95% interval.")

# %% [markdown]
# ## Reproduction numbers
#
# $R_0$ holds in the disease-free state, where births, vaccination and waning have run their course. It can be
# far from the effective number on the first day, which holds in the population as it then was.

# %%
page.reproduction()
page.figure("reproduction", "The effective reproduction number along the fitted curve.")

# %% [markdown]
# ## Sensitivity and extinction
#
# An elasticity is the percentage by which $R_0$ moves when a parameter rises by 1%. The chance that one case
# starts no lasting outbreak comes from the model's branching process.

# %%
if page.summary["r0"] is not None:
    page.figure("sensitivity", "The largest elasticities, at the fitted values.")
page.table("extinction", "Extinction probability from one case: in the disease-free state, and on day 0.")

# %% [markdown]
# ## Plausibility
#
# Deaths and first doses are compared if the data has them and the model has incidences called `deaths` and
# `vaccinations`.

# %%
page.table("plausibility", "What the fitted model implies beyond the counts that it was fitted to.")

# %% [markdown]
# ## Recovery from simulated data
#
# These data are simulated from the fitted model, with its noise, and fitted again from fresh starts. This
# shows what the method could recover if the model were true; it does not show that it is. `coverage` is the
# share of experiments whose 95% bootstrap interval held the truth; so few experiments show only a gross
# shortfall.

# %%
page.table("recovery", "Simulated: the values that came back, beside those that went in.")

# %% [markdown]
# ## What was assumed
#
# Every guess about the data, and every default. `rerun.yaml`, beside this page, runs the study again.

# %%
page.defaults()
page.values()
