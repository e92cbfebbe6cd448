# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: alt,tags,-all
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 20. Autoregressive migration
#
# **A year of high migration tends to be followed by another. How much does that memory widen a
# forecast, and how many paths does it take to find out?**
#
# A Fourier path must make up for every surge, so as to end with the right total. A random walk has
# no mean to return to at all. Most demographic series lie between the two. This lesson builds the
# standard model of that middle ground, puts it together with random fertility, and then asks how
# far a simulation's own numbers can be trusted.
#
# **Paper:** Hartmann (2004), sections 3.3 and 4, with Table 3.9 and Figure 4.1.
#
# **Before you start:** Fourier paths from [lesson 18](18-fourier-migration.ipynb); the random walk and
# fan charts from [lesson 19](19-random-fertility.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.hartmann import plot_lines, plot_repetitions
from mstate.papers import compare, hartmann
from mstate.widgets import FanExplorer

setup()

# %% [markdown]
# ## A walk on a leash
#
# In a **first-order autoregressive process**, or AR(1), each year keeps a share $\varphi$ of last
# year's distance from the mean $\mu$, and takes a random shock $\varepsilon$ with standard deviation
# $\sigma$. This is the paper's equation (2), in our letters:
#
# $$ z(t) = \mu + \varphi\,\bigl(z(t-1) - \mu\bigr) + \varepsilon(t). $$
#
# With $\varphi = 0$ every year is a fresh draw. With $\varphi = 1$ it is the random walk. In between,
# a shock fades geometrically, and $\varphi$ is the **autocorrelation**: the correlation of each year
# with the next. That tells us how to estimate it. We use the **synthetic** series of lesson 18.

# %%
synthetic = hartmann.net_migration()
gaps = (synthetic - synthetic.mean()).to_numpy()
phi = gaps[1:] @ gaps[:-1] / (gaps @ gaps)
sigma = synthetic.std() * np.sqrt(1 - phi**2)
round(phi, 2), round(sigma, -2)

# %% [markdown]
# We find $\varphi = 0.57$, as we must, since the stand-in was built to have the paper's value. The
# line for $\sigma$ comes from asking the variance $V$ to hold steady. Each year keeps $\varphi^2 V$ and
# gains $\sigma^2$, so $V = \sigma^2/(1 - \varphi^2)$. The shocks come out at 11,200 people, which the
# paper rounds to 11,000. Multiplying out the bracket gives its equation (3), whose constant is
# $(1 - \varphi)\,\mu$.

# %%
fitted = ms.AR1.fit(synthetic)
assert np.allclose([fitted.phi, fitted.sd], [phi, sigma])
compare("hartmann", "Equation 3", {"constant": (1 - 0.57) * 16_707})

# %% [markdown]
# So next year's migration is 7,184 people, plus 57% of this year's, plus a shock. A surge of 10,000
# above the mean leaves 5,700 a year later and 600 after five.
#
# One caution before we use it. A fit assumes that one process made the whole series. Immigration to
# Sweden was calm until about 1940 and has been stormy since, which the paper calls a shift of
# regime. Its figures' data are not printed, so here is an invented series with such a shift.

# %% alt="An invented series of migration from 1875 to 2002. It stays close to its level until 1940, and then swings several times as widely."
calm = ms.AR1(mean=0, phi=0.57, sd=3000).sample(65, paths=1, seed=1).to_numpy()[0]
stormy = ms.AR1(mean=0, phi=0.57, sd=11_000).sample(63, paths=1, seed=2).to_numpy()[0]
invented = pd.Series(np.r_[calm, stormy], range(1875, 2003))
ax = plot_lines(
    {"z": invented}, "Migrants a year, less their mean", title="A synthetic shift of regime"
)

# %%
[round(ms.AR1.fit(part).sd, -2) for part in (invented.loc[:1939], invented, invented.loc[1940:])]

# %% [markdown]
# The shocks are put at 2,900 people before 1940 and 10,300 after. The whole series gives 7,500,
# which describes neither era. A longer record is better only if it is a record of the same thing.
#
# ## Projections E and F
#
# Both take the TFR's walk between 1.6 and 2.4, and about 20,000 net migrants a year. E draws them by
# Fourier's method, for us from the synthetic series. F draws them from the AR(1). Equation (3) would
# give F a mean of 16,707, but the paper reports that its paths averaged 19,564, so it must have been
# raised to match E.

# %%
tfr = ms.RandomWalk(initial=2.1, sd=0.1, low=1.6, high=2.4, rule="redraw")
migrants = ms.AR1(mean=20_000, phi=0.57, sd=11_000)
inputs = {"tfr": tfr, "net_migrants": migrants, "net_migration": hartmann.migrant_shares()}
F = ms.simulate(hartmann.model(), years=50, start=2000, paths=10_000, seed=1, **inputs)
E = hartmann.simulate("E", paths=10_000, seed=1)

# %%
compare("hartmann", "Table 3.9", pd.concat({"E": hartmann.table(E), "F": hartmann.table(F)}))

# %% alt="One hundred populations in 2050 for projections E and F, in the order drawn and sorted. The two clouds overlap, and the sorted curves nearly coincide, with F a little steeper at the ends."
first_100 = {"E (synthetic series)": E.total.at(2050)[:100], "F": F.total.at(2050)[:100]}
axes = plot_repetitions(first_100, title="The first 100 paths")

# %% [markdown]
# Both have a mean of 10.26 million. The paper concludes that the two ways of drawing migration come to
# the same thing, and with 100 paths the picture agrees. With 10,000 we can see a difference: a standard
# deviation of about 650,000 in F against 590,000 in E. Where does it come from? Look at each path's
# average migration over its fifty years.

# %% alt="The average yearly migration of each of 100 paths, in the order drawn and sorted. In E every path has exactly 20,000. In F they range from about 10,000 to 26,500."
runs = {"E (synthetic series)": E, "F": F}
averages = {name: run.drawn("net_migrants").to_numpy().mean(axis=1) for name, run in runs.items()}
axes = plot_repetitions(
    {k: v[:100] for k, v in averages.items()}, ylabel="Mean net migrants a year"
)

# %% [markdown]
# Fourier paths all have the same average. AR(1) paths do not, and we can say by how much. A shock and
# its echoes add up to $1 + \varphi + \varphi^2 + \dots = 1/(1 - \varphi)$ times the shock. So the
# average of $n$ years has a standard deviation of about
#
# $$ \frac{\sigma}{(1 - \varphi)\sqrt{n}} = \frac{11{,}000}{0.43\,\sqrt{50}} \approx 3{,}600. $$

# %%
compare("hartmann", "Section 3.3", {"std of mean migration": averages["F"].std(ddof=1)})

# %% [markdown]
# The simulation agrees with the formula. The paper prints half as much, which is what one sex's
# migrants would give. To see what the free average does to the population, switch fertility's
# randomness off.

# %%
alone = ms.simulate(hartmann.model(), 50, start=2000, paths=10_000, seed=1, **inputs | {"tfr": 2.0})
round(alone.total.std()[2050], -4)

# %% [markdown]
# AR(1) migration on its own gives a standard deviation of 270,000, about eight times the 33,000 of
# Fourier migration in lesson 18. The two methods are far from the same. They only look alike beside
# fertility, because doubts add as squares: $\sqrt{590^2 + 270^2}$ is about 650.
#
# ## Turn the knobs
#
# The explorer runs projection F on 500 paths. Its random numbers never change, so whatever moves is
# due to the assumption. It also keeps the spread of a *single* year's migration fixed as you change
# $\varphi$. **Predict first:** if $\varphi$ goes from 0.57 to 0.95, what happens to the migration fan,
# and what to the population fan? And which does the mean of migration move, the population fan's
# position or its width?

# %% alt="Three fan charts from 2000 to 2050, of the TFR, net migration and the population, under sliders for the barriers, the step size, mean migration and its autocorrelation."
FanExplorer()

# %% [markdown]
# The migration fan stays as wide as it was, and the population fan widens. Watch the single path: it
# now stays high or low for decades. A fan chart of a rate hides its persistence, and persistence is
# what a total feels. The mean mostly shifts the fan. Set the step size to zero to see migration's share
# of the doubt, and then see how high $\varphi$ must go to rival fertility.
#
# ## How many paths are enough?
#
# Another seed gives other numbers. That wobble is **Monte Carlo error**. It is no part of our doubt
# about Sweden, and more paths remove it. For $n$ paths with standard deviation $s$, the standard error
# of their mean is $s/\sqrt{n}$, and that of $s$ itself is about $s/\sqrt{2n}$, or 7% for the paper's 100.
# We can watch it happen, by cutting our 10,000 paths into 100 studies of 100 paths each.

# %%
studies = F.total.at(2050).to_numpy().reshape(100, 100)
results = pd.DataFrame({"mean": studies.mean(axis=1), "std": studies.std(axis=1, ddof=1)})
results.agg(["min", "max", "std"]).round(-3)

# %% [markdown]
# A hundred honest authors would have printed standard deviations from about 530,000 to 750,000. The
# paper's 563,907 is towards the low end of that, and its gap between E and F is well within the
# noise. This is why our checks allow three standard errors, or 21%. The library estimates such
# errors from a single run.

# %%
errors = {n: hartmann.simulate("F", paths=n, seed=1).total.standard_errors() for n in (100, 10_000)}
pd.DataFrame({f"{n:,} paths": table.loc[2050] for n, table in errors.items()}).T.round(-3)

# %% [markdown]
# With 100 paths the mean is uncertain by 63,000 people and the standard deviation by 39,000, much
# as the hundred studies showed. A hundred times the paths buys one more digit. The outer quantiles
# are the least sure, as few paths lie out there. So a hundred paths will do for a sketch, and ten
# thousand fix a 95% interval to about ten thousand people. The paper worries that very long runs
# may exhaust the random numbers, but today's generators do not repeat in any run that you could
# wait for. The real limit is that no number of paths can mend a wrong barrier.
#
# ## A population that never settles
#
# Constant rates lead to a stable population, with a smooth age profile. The paper's last figure asks
# what becomes of that under random rates. It projects for a century, once with a TFR of 2.1 and once
# with a walk between 1.9 and 2.3.

# %% alt="People by age in 2100. The constant projection is a nearly smooth curve. One random path is jagged below age 80. The mean of 1,000 paths lies almost on the constant projection."
century = hartmann.simulate("Figure 4.1", paths=1000, seed=1).population(2100)
by_age = pd.DataFrame(century.to_numpy().reshape(1000, 2, 101).sum(axis=1))
constant = hartmann.model(tfr=2.1).project(100, start=2000).population(2100).sum(axis=1)
lines = {"constant TFR": constant, "one path": by_age.loc[0], "mean of paths": by_age.mean()}
ax = plot_lines(lines, "People in 2100", xlabel="Age (years)")

# %% [markdown]
# The constant projection has nearly forgotten the pyramid of 2000. So has the random path, but it keeps
# acquiring new dents, of several per cent from one cohort to the next. The mean of many paths is smooth
# again, and lies close to the constant one. A stable population is a good picture of the average future,
# and no single future looks like it.
#
# ## Summary
#
# - An AR(1) keeps a share $\varphi$ of each deviation. The higher $\varphi$, the less the years cancel.
# - Unlike Fourier paths, its paths have different totals, and give a far wider spread.
# - Fertility still dominates Sweden's total in 2050, which is why E and F look alike.
# - Monte Carlo error falls as $1/\sqrt{n}$. Error in the assumptions does not fall at all.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Forecast by hand.** Suppose that 50,000 net migrants came this year. Under F's process, with its
# mean of 20,000, how many do you expect three years from now?

# %%
answer = None
check("autoregressive_migration.three_years_on", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 20_000 + 0.57**3 * (50_000 - 20_000)
# ```
#
# About 25,600. The shocks average zero, and the excess of 30,000 shrinks by the factor 0.57 three times.
# To begin a simulation from a known year like this, give `ms.AR1` an `initial` value.
#
# </details>

# %% [markdown]
# **2. Plan a run.** A minister wants the chance that the population passes 11 million, which is about
# 0.14. How many paths make its standard error 0.005? A share $p$ of $n$ paths has the variance
# $p(1-p)/n$.

# %%
answer = None
check("autoregressive_migration.paths_needed", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 0.14 * 0.86 / 0.005**2
# ```
#
# About 4,800. With 100 paths the standard error would be 0.035, so the answer could easily come out as
# one in ten or one in five.
#
# </details>

# %% [markdown]
# **3. Another question, another culprit.** For the number of people aged 30 to 64 in 2040, which is the
# larger source of doubt in F, "fertility" or "migration"? Hold each still in turn, and use
# `.aged(30, 65).std()`.

# %%
answer = None
check("autoregressive_migration.workers_in_2040", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# def doubt(**still):
#     run = ms.simulate(hartmann.model(), 40, start=2000, seed=1, **inputs | still)
#     return run.aged(30, 65).std()[2040]
#
#
# answer = "migration" if doubt(tfr=2.0) > doubt(net_migrants=20_000) else "fertility"
# ```
#
# Migration. Only ten of those 35 cohorts are born after 2000, and early on, before the TFR has strayed
# far. Migrants join all of them. Which doubt matters most depends on what you ask, and the capstone
# takes that further.
#
# </details>

# %% [markdown]
# ---
# Previous: [19. Random fertility](19-random-fertility.ipynb) · [Course map](00-start.ipynb) · Next: [21. Capstone](21-capstone.ipynb)
