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
# # 12. Fertility, marriage and work
#
# **Having a child, marrying, divorcing, finding a job: can one curve describe them all?**
#
# Each is impossible in childhood, becomes common within a few years, and then fades slowly. You have
# met that lopsided hump before, in the migration of young adults. Here we learn to steer it by
# measures that anyone can read, meet its rivals, and use it for most of the events of adult life.
#
# **Paper:** Rogers & Planck (1984), sections 2.2, 2.4 and 2.5.
#
# **Before you start:** the double exponential of [lesson 5](05-migration-schedules.ipynb); fitting
# from [lesson 6](06-fitting-schedules.ipynb); gross transition rates from
# [lesson 11](11-mortality-schedules.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd
from scipy.special import digamma, gamma, polygamma

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures import model_schedules as figures
from mstate.papers import rogers_planck
from mstate.widgets import DoubleExponentialExplorer

setup()

# %% [markdown]
# ## A curve for births
#
# The paper's Figure 5 fits Danish fertility, whose rates it does not print. We use the Swedish women
# of 1974 instead. As in lesson 1, the rates count daughters only. Before fitting anything, describe
# them as you would any distribution: by their total, mean and standard deviation.

# %%
rates = rogers_planck.observed_rates("fertility").loc[15:49]
x = rates.index.to_numpy() + 0.5
mean = np.average(x, weights=rates)
variance = np.average((x - mean) ** 2, weights=rates)
np.round([rates.sum(), mean, variance**0.5], 2)

# %% [markdown]
# A woman who lived through these rates would have 0.91 daughters, at a mean age just over 27, give or
# take 5.2 years. The paper's curve for them, its equation (3), is the **double exponential**:
#
# $$ f(x) = a \exp\left[-\alpha (x-\mu) - e^{-\lambda (x-\mu)}\right]. $$
#
# It is a gate that opens at the pace $\lambda$, times a decay at the pace $\alpha$. Python keeps the
# word `lambda` for itself, so that parameter is spelt `lambda_`.

# %%
fit = ms.DoubleExponential.fit(rates)
fit

# %% [markdown]
# Four numbers follow 35 rates, with a mean error of under 6%. But what do they say? $\mu$ is 32.8, an
# age at which nothing special happens. The height $a$ is known only to within some 40%, although the
# births behind it were counted exactly. This is the ridge of lesson 6 again: the four can move
# together and leave the curve almost where it was. Nobody could defend an assumption about next
# decade's $\mu$.
#
# ## Four measures that mean something
#
# Fortunately the curve can be integrated. Substitute $u = e^{-\lambda(x-\mu)}$, and the area under
# it becomes $\frac{a}{\lambda}\int_0^\infty u^{\alpha/\lambda - 1} e^{-u}\,du$. That integral is
# the gamma function, $\Gamma(\alpha/\lambda)$. The area is the gross rate, which for this curve is
# called the **propensity**. The mean and the variance follow in the same way, and the **mode** is
# the age at the peak, which [lesson 8](08-schedule-sensitivity.ipynb) derived. You need not follow
# the calculus to use the results:
#
# $$
# \text{propensity} = \frac{a}{\lambda}\,\Gamma\!\left(\frac{\alpha}{\lambda}\right), \quad
# \text{mean} = \mu - \frac{\psi(\alpha/\lambda)}{\lambda}, \quad
# \text{variance} = \frac{\psi'(\alpha/\lambda)}{\lambda^2}, \quad
# \text{mode} = \mu - \frac{\ln(\alpha/\lambda)}{\lambda}.
# $$
#
# Here $\psi$, the digamma function, is the slope of $\ln \Gamma$, and $\psi'$ is its slope in turn.

# %%
curve = fit.schedule
a, alpha, mu, lambda_ = curve.parameters.values()
ratio = alpha / lambda_
by_hand = {
    "propensity": a / lambda_ * gamma(ratio),
    "mean": mu - digamma(ratio) / lambda_,
    "variance": polygamma(1, ratio) / lambda_**2,
    "mode": mu - np.log(ratio) / lambda_,
}
pd.Series(by_hand).round(2)

# %% [markdown]
# Now the curve speaks: 0.92 daughters, a mean age of 27.3 and a variance of 29, which is a standard
# deviation of 5.4 years. These are close to what we took straight from the rates. The mode is 25.6,
# below the mean, because the tail of late births pulls the mean up. Nothing has been lost in the
# translation, for the four measures lead back to the four parameters.

# %%
assert np.allclose([curve.propensity, curve.mean, curve.variance, curve.mode], [*by_hand.values()])
rebuilt = ms.DoubleExponential.from_moments(**by_hand)
assert np.allclose(rebuilt(x), curve(x))

# %% [markdown]
# So an assumption can be stated in plain words, such as "as many children, two years later", and
# turned into a rate for every age. The sliders do just that. *Lean* is the distance from the mode up
# to the mean, in standard deviations.
#
# **Predict:** which of $a$, $\alpha$, $\mu$ and $\lambda$ will change when you raise the mean age?
# And if you lower the lean to 0.1, which hardly alters the picture, how far will $\mu$ move?

# %% alt="A hump of birth rates that peaks at 25.7 with its mean at 27.3, beside the same rates added up, which level off at 0.9 daughters."
DoubleExponentialExplorer()

# %% [markdown]
# The mean moves $\mu$ alone, year for year, and the propensity moves $a$ alone. The lean is another
# matter. At 0.1 the curve looks much as before, yet $\mu$ has run past 110 and $a$ has all but
# vanished. A double exponential always has its longer tail on the old side, and can approach symmetry
# only through extreme parameters. Where births are now bunched in the early thirties, with the longer
# tail on the young side, it is the wrong curve, and the fit warns you.
#
# ## First marriage
#
# The curve began as a model of marriage. Coale and McNeil found that the ages at first marriage in
# very different populations were one standard pattern, shifted and stretched:
#
# $$ g(x) = \frac{0.19465}{k} \exp\left[-0.174\,z - e^{-0.2881\,z}\right], \qquad z = \frac{x - x_0}{k} - 6.06. $$
#
# This is a double exponential with its lean fixed. Marriages begin in earnest at age $x_0$, and one
# year of the standard takes $k$ years, so a small $k$ means a rush to the altar. The area under $g$ is
# 1, and we multiply it by the proportion who ever marry. Take an invented cohort of women, of whom 90%
# will marry.

# %%
marriage = ms.CoaleMcNeil(proportion=0.9, x0=16, k=0.7)
z = (25 - 16) / 0.7 - 6.06
g = 0.9 * 0.19465 / 0.7 * np.exp(-0.174 * z - np.exp(-0.2881 * z))
assert np.isclose(marriage(25), g)
np.round([g, marriage.ever_married(25), marriage.hazard(25)], 3)

# %% [markdown]
# At 25, first marriages run at 67 a year per 1,000 women, and 61% of the cohort have married. The
# third number, the **hazard**, is the one that a multistate model needs. Only the other 39% can
# still marry for the first time, so *their* rate is $0.067 / 0.39$, or 0.17 a year. Always ask who
# is in the denominator.

# %% alt="First marriages per woman peak near 21, while the rate per never-married woman is higher and peaks near 24. The share ever married climbs to 0.9."
axes = figures.plot_marriage(marriage)

# %% [markdown]
# The rate of the never married peaks later and higher. It falls in the end because those who remain
# are more and more the tenth who will never marry.
#
# ## Fertility from marriage
#
# Coale and Trussell built a model of fertility on this one. If children are born within marriage, the
# birth rate is the share married, $G(x)$, the integral of $g$, times the fertility of the married:
#
# $$ f(x) = G(x) \cdot M\, n(x)\, e^{m\,v(x)}. $$
#
# $n(x)$ is **natural fertility**, that of couples who do nothing to limit their families. $v(x)$ is
# zero at first and then ever more negative, since couples stop once they have the children they
# want. Both are fixed. That leaves $m$ for the degree of birth control and $M$ for the level. Since
# $G$ rises to 1, $M$ also carries the proportion who ever marry. (These are the paper's symbols:
# here $G$ and $M$ are not matrices, and $m$ is not a rate.) The paper does not print $n$ and $v$,
# so the library graduates them from their usual five-year values.

# %%
n, v = ms.CoaleTrussell.standard(37.5)
births = ms.CoaleTrussell(M=0.9, m=1, x0=16, k=0.7)
assert np.isclose(births(37.5), marriage.ever_married(37.5) * n * np.exp(1 * v))
np.round([n, np.exp(v), births(37.5)], 3)

# %% [markdown]
# A wife of 37 would have 0.33 births a year under natural fertility. With $m = 1$ she has 35% of that,
# and allowing for the unmarried gives 0.10 births per woman. Keep the cohort's marriages, and vary $m$.

# %% alt="Three fertility curves with the same rise from age 16. With no birth control the rate stays high until 40. With more control it peaks in the mid twenties and falls ever sooner."
ax = figures.plot_control(births, degrees=[0, 1, 2])

# %% [markdown]
# Control takes the family from 6.5 children to 2.5, and it works entirely on the right-hand side of
# the curve. Marriage shapes the left. That is the attraction of this model: its parameters are causes.
#
# A third candidate, the **gamma** curve, has no story at all. It is a statistician's skewed
# distribution, fixed by its propensity, mean, variance and starting age. All three have four
# parameters, so it is a fair race.

# %% alt="Swedish birth rates of 1974 with three fitted curves. All follow the hump. The gamma and the double exponential nearly coincide, and the Coale-Trussell curve has too sharp a peak."
rivals = {"double exponential": fit, "gamma": ms.Gamma.fit(rates)}
rivals["Coale-Trussell"] = ms.CoaleTrussell.fit(rates)
ax = figures.plot_rivals(rivals)

# %% [markdown]
# The gamma wins narrowly, and the model with the story comes last, with an error of 8.8%. Its story
# suits Sweden badly, where many births were outside marriage. The paper has a further
# reason to pass it over. Its projection will count the married and the unmarried separately, so it
# needs no model of the share married, just a birth rate for each state.
#
# ## Divorce and remarriage
#
# For changes of marital status the paper again takes the double exponential, reporting that the gamma
# had trouble with steep rises. The Australian rates of its Figure 7 were not printed, so we draw the
# four curves of its Table 2. These were fitted to Norwegian women of 1977–78, and each is a rate among
# those at risk, scaled to an area of about 1.

# %% alt="Four profiles of marital change. Remarriage of divorcees leaps to a peak at 20. First marriage and remarriage of widows peak at 23 and 24. Divorce is lower and broader, with a long tail."
events = ["first marriage", "divorce", "remarriage of widows", "remarriage of divorcees"]
marital = {event: rogers_planck.printed_curve(event) for event in events}
ax = figures.plot_profiles(marital)

# %%
measures = {event: [c.mode, c.mean, c.variance**0.5] for event, c in marital.items()}
pd.DataFrame(measures, index=["mode", "mean", "standard deviation"]).T.round(1)

# %% [markdown]
# First marriage is the most concentrated, and divorce is spread nearly twice as widely. Can remarriage
# after divorce really peak at 19.8, before first marriage does? As a *rate*, yes. Hardly anyone is
# divorced at 20, but those few remarry quickly. These means and modes belong to the curves. The mean
# age of actual brides depends also on how many women are at risk at each age.
#
# To use a profile we give it a level. The paper's gross rate of first marriage within a region in
# 1974 is 1.38.

# %%
first_marriage = marital["first marriage"].scaled(1.38)
round(1 - np.exp(-first_marriage.gross_rate()), 3)

# %% [markdown]
# Nobody marries for the first time 1.38 times. As with death in lesson 11, the chance of escaping the
# event is $e^{-1.38}$, so these rates would see 75% of women married, if none died. Divorce is harder.
# Only the married are at risk, and remarriage keeps refilling their ranks. No single curve can tell us
# how many divorces a life will hold. That takes a multistate life table.
#
# ## Joining and leaving the labour force
#
# Any pair of states can be treated in this way. **Accession** is the rate at which inactive people
# join the labour force. The paper describes it by a sum of three double exponentials, which you may
# think of as school leavers, graduates and people returning later in life. **Separation**, the rate of
# leaving, is high among the young, low in the middle years, and soars towards retirement:
#
# $$ m(x) = a_1 e^{-\alpha_1 x} + a_3 e^{\alpha_3 x} + c. $$
#
# Neither the Danish rates nor the parameters of the paper's Figure 8 were printed. The values below are
# **synthetic**: we made them up to show the shapes.

# %% alt="Synthetic rates. Accession has peaks near 17 and 25 and a low shoulder in middle age. Separation is U-shaped: it falls until about 30 and rises steeply after 60."
school = {"a1": 0.7, "alpha1": 0.5, "mu1": 16.5, "lambda1": 1.0}
college = {"a2": 0.8, "alpha2": 0.15, "mu2": 23, "lambda2": 0.35}
later = {"a3": 0.4, "alpha3": 0.15, "mu3": 42, "lambda3": 0.12}
accession = ms.LabourAccession(**school, **college, **later)
separation = ms.LabourSeparation(a1=5, alpha1=0.2, a3=2e-7, alpha3=0.2, c=0.01)
axes = figures.plot_work(accession, separation)

# %% [markdown]
# Two such curves and a death rate are a complete model. We borrow the Swedish women's mortality, read
# each curve at the middle of every year from 15 on, and ask the life table about a working life.

# %%
deaths = rogers_planck.observed_rates("mortality").loc[15:]
both = pd.DataFrame({"age": deaths.index, "death_rate": deaths.to_numpy()})
inactive = both.assign(state="inactive", to_active=accession(both.age + 0.5), to_inactive=0)
active = both.assign(state="active", to_active=0, to_inactive=separation(both.age + 0.5))
work = ms.Model.from_rates(pd.concat([inactive, active]))
work.life_table(method="exponential").expectancy(age=15).round(1)

# %% [markdown]
# In this invented world, a girl who is inactive at 15 can expect 41.1 years in the labour force and
# 23.0 outside it. Starting in work adds only 2.7 years, since the others soon catch up. Nothing in the
# library knows what "active" means. Rename the states, and the same lines describe health or
# schooling.
#
# ## Summary
#
# - One double exponential serves for fertility, marriage, divorce and remarriage. Read it, and make
#   assumptions about it, through its propensity, mean, variance and mode.
# - Coale and McNeil's curve counts first marriages per member of a cohort. A multistate model needs
#   them per person at risk.
# - Coale and Trussell's fertility is marriage times natural fertility times control.
# - Accession is three humps and separation a U. With a curve and a level for each flow, any set of
#   states becomes a model.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Change an assumption.** Under `curve`, 8% of births come at age 35 or later. Postpone every birth
# by four years. Guess the new share, then compute it, as a number between 0 and 1. `replace` changes a
# parameter, and `gross_rate` takes a `start` age.

# %%
answer = None
check("fertility_marriage_work.postponed", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# delayed = curve.replace(mu=curve.mu + 4)
# answer = delayed.gross_rate(start=35) / delayed.gross_rate()
# ```
#
# It is 0.221, over two and a half times as much. A modest shift in a mean is a large change in a
# tail. The curve knows no biology, though, and would as happily put births at 55.
#
# </details>

# %% [markdown]
# **2. Derive.** Ignoring death, what gross rate of first marriage would see nine women in ten married?
# Does the answer depend on the profile?

# %%
answer = None
check("fertility_marriage_work.nine_in_ten", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = -np.log(0.1)
# ```
#
# It is 2.30, whatever the profile. Going from 75% to 90% takes two thirds as much again, because the
# extra pressure falls on ever fewer women.
#
# </details>

# %% [markdown]
# **3. Explain.** Suppose that accession stayed at 0.4 a year and separation at 0.02, at every age, with
# the same mortality in both states. At what share active would a cohort settle? Give four decimals.

# %%
answer = None
check("fertility_marriage_work.balance", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 0.4 / (0.4 + 0.02)
# ```
#
# The flows balance when $0.4\,(1 - p) = 0.02\,p$, at $p = 0.9524$. Doubling both rates would leave that
# share alone, and halve the length of every spell of work. A census sees the share. Only rates show the
# churn beneath it.
#
# </details>

# %% [markdown]
# ---
# Previous: [11. Mortality schedules](11-mortality-schedules.ipynb) · [Course map](00-start.ipynb) · Next: [13. The Swedish inputs](13-swedish-inputs.ipynb)
