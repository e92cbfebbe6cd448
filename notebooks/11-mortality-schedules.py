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
# # 11. Mortality schedules
#
# **Standing in 1980, could you have foreseen how long Australian men would live in 2020?**
#
# You would have needed a death rate for every age in every one of forty years. Nobody can hold an
# opinion about four thousand numbers. In this lesson we squeeze a lifetime of death rates into eight
# parameters, and then into two, carry them forward in time, and see how the forecast turned out.
#
# **Paper:** Rogers & Planck (1984), section 1 and section 2 to the end of 2.1.
#
# **Before you start:** the life table of [lesson 1](01-swedish-data.ipynb); level and profile from
# [lesson 5](05-migration-schedules.ipynb); fitting from [lesson 6](06-fitting-schedules.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures import model_schedules as figures
from mstate.widgets import MortalityExplorer

setup()

# %% [markdown]
# ## Fewer numbers, better assumptions
#
# The next six lessons build a projection of Swedish women by region and marital status. Eight states,
# with their births, deaths and moves at 86 ages, call for thousands of rates a year. How should we
# say what those rates will do?
#
# We could extend each rate's own trend. But then age 40 knows nothing of age 41, and in time the
# schedule grows teeth that no population has ever had. We could change every age by the same
# percentage. That keeps the schedule smooth, and history contradicts it: children's mortality has
# fallen far faster than their grandparents'.
#
# Rogers and Planck take the road between. Describe each schedule by a curve, and make assumptions
# about the curve's parameters. The ages stay tied together, the shape is still free to change, and a
# reader can dispute a handful of stated numbers. It works because the events of life keep such
# regular hours.

# %% alt="Six age profiles. Mortality and widowhood climb steeply in old age. Fertility, first marriage and divorce are humps that peak in the twenties. Migration is high in infancy and again in the early twenties."
axes = figures.plot_life_course()

# %% [markdown]
# These are six of the paper's own curves for Swedish women, standing in for its Figure 1, whose data
# were never printed. Each has been scaled to an area of 1, so we see profiles alone. The area that we
# divided by is the level. For births it is the gross reproduction rate, for migration the GMR, and for
# any event at all the paper calls it the **gross transition rate**.
#
# ## Three ways to die
#
# The paper illustrates mortality with never-married Australians of 1950 to 1975, and does not print
# their rates. We use the United Nations' estimates for all Australians, every tenth year from 1950.
# The age groups are 0, 1–4, 5–9 and so on. Here are some of the men's rates, per 1,000.

# %%
australia = ms.datasets.load("australia_mx_abridged_decadal_wpp2024")
mx = australia.pivot(index="age", columns=["sex", "year"], values="mx")
men, women = mx["male"], mx["female"]
(1000 * men.loc[[0, 10, 20, 25, 50, 70, 90], [1950, 1980, 2020]]).round(2)

# %% [markdown]
# Read down 1950. Infancy, at 28 deaths per 1,000 person-years, is as dangerous as the early sixties.
# By 10 the rate is under 1. It nearly triples by 20, *falls* a little by 25, and then climbs for good.
# Heligman and Pollard gave each of these three movements a term. In the paper's version, its equation
# (1), the death rate at age $x$ is
#
# $$
# \begin{aligned}
# d(x) = {} & Q_1^{\,x^\gamma} \quad (\text{or } Q_0 \text{ in the first year}) && \text{childhood} \\
# & + Q_A \exp\left[-\left(\frac{\ln x - \ln X_A}{\sigma}\right)^2\right] && \text{accidents} \\
# & + \frac{Q_S\, e^{x/X_S}}{1 + Q_S\, e^{x/X_S}} && \text{senescence.}
# \end{aligned}
# $$
#
# Childhood equals $Q_1$ at age 1, and $\gamma$ sets how fast it fades. The **accident hump** is a
# bell in the logarithm of age, with height $Q_A$ at age $X_A$, and width $\sigma$. **Senescence**,
# the wearing out of the body, starts at about $Q_S$ and is multiplied by $e$ every $X_S$ years. Its
# denominator matters only in extreme old age, where it slows the climb. (Each paper has its own
# Greek: this $\gamma$ and $\sigma$ are unrelated to those of the migration lessons.) Try some
# plausible values.

# %%
x = np.array([3, 21, 70])
childhood = 0.0042 ** (x**0.14)
accidents = 0.0012 * np.exp(-((np.log(x / 21) / 0.25) ** 2))
growth = 0.00008 * np.exp(x / 10.7)
senescence = growth / (1 + growth)

# %%
curve = ms.HeligmanPollard(
    Q0=0.028, Q1=0.0042, gamma=0.14, QA=0.0012, XA=21, sigma=0.25, QS=0.00008, XS=10.7
)
assert np.allclose(curve(x), childhood + accidents + senescence)
(1000 * curve.components(x)).round(2)

# %% [markdown]
# Per 1,000, childhood supplies 1.69 of the 1.80 deaths at age 3. At 21, accidents are 1.2 out of 2.0.
# At 70 nothing counts but senescence. Each term rules its own stretch of life, which is what lets a
# fit tell them apart. The names describe shapes, though: no cause of death goes into the fit.
#
# Now let the data choose the values. We have no exposures, so the library weights each age by the
# person-years of the rates' own life table. Otherwise a few centenarians would decide the curve.

# %%
fit = ms.HeligmanPollard.fit(men[1950])
fit

# %% [markdown]
# Our plausible values were no accident. The hump peaks at 21.2 years and adds 1.2 deaths per 1,000
# there, and with those weights the error $E$ is about 2%. The picture, after the paper's Figure 3,
# has a logarithmic scale, on which senescence is nearly a straight line.

# %% alt="Australian death rates of 1950 on a logarithmic scale, with the fitted curve and its three components. Men have a sharp accident hump at 21. For women the accident term is a broad swell across middle age."
fits_1950 = {"Men, 1950": fit, "Women, 1950": ms.HeligmanPollard.fit(women[1950])}
axes = figures.plot_components(fits_1950)

# %% [markdown]
# The women's curve fits well too, but look at its "accidents": a broad swell over the whole of middle
# life. With no sharp hump to describe, the term has found other work. The library stops its peak at
# age 35, and says what has happened.

# %%
print(fits_1950["Women, 1950"].warnings[-1])

# %% [markdown]
# Terms can also be left out. Married people are never children, so their curve needs no first term.
# The same two-term curve describes **widowhood**, the paper's equation (2), since a wife's risk of
# being widowed is her husband's risk of dying. Give the library rates from age 15, and it drops
# childhood by itself. (The original formula, for the odds of dying, is `ms.HeligmanPollardOdds`.)
#
# ## What is each term worth?
#
# A curve gives a rate at every single age, and so a life table. The sliders start at our plausible
# values. **Predict** first: which adds most to life expectancy, halving $Q_0$, abolishing accidents
# ($Q_A = 0$), or halving $Q_S$?

# %% alt="Death rates with their three components, beside bars of life expectancy: 66.5 years with all three, three years more without childhood mortality, and half a year more without accidents."
MortalityExplorer()

# %% [markdown]
# Halving $Q_0$ gains 0.9 years, and abolishing accidents 0.5. Halving $Q_S$ gains 7.0. A life saved
# in infancy is worth many years, but few lives are there to be saved: senescence waits for everyone.
# Now reset, and raise $Q_0$ to 150 and $Q_1$ to 30, as in a poor country a century ago. Childhood
# then costs over twenty years. That is why life expectancy once rose through the survival of children,
# and must now rise through the survival of the old.
#
# The gross transition rate of mortality has a meaning of its own.

# %%
gross = fit.schedule.gross_rate(stop=85)
round(gross, 2), round(np.exp(-gross), 3)

# %% [markdown]
# A man who was revived after every death would die 2.23 times before 85. A real man dies once. By
# the exponential method of [lesson 3](03-preferred-approach.ipynb) he survives each year with
# probability $e^{-d}$, and multiplying those adds up the rates. So his chance of escaping
# altogether is $l(85) = e^{-2.23}$, or 10.7%. So a gross rate is no probability, and may well
# exceed 1. `fit.schedule.scaled(2, stop=85)` would give the same profile at a level of 2.
#
# ## Parameters through time
#
# Go back to 1980, and fit the four schedules known by then. Eight parameters are rather too many: as
# the women showed, one can shift and the others make up for it, which would fill our trends with
# noise. So we follow the paper, and hold the hump's position and width near their values of 1950,
# leaving its height free.

# %%
fits = ms.HeligmanPollard.fit_many(men.loc[:, :1980], hold={"XA": 21, "sigma": 0.25})
trend = ms.Trend.fit(fits)
trend.lines.loc[["Q0", "Q1", "QA", "QS", "XS"]].round(3)

# %% [markdown]
# `Trend` puts a least-squares line through each parameter. The paper suggests lines in the values
# themselves. These are in their logarithms, so a slope is a rate of change, and no death rate can
# turn negative. $Q_0$ and $Q_1$ fell by 2.7% a year and $Q_S$ by 1.2%, while the accident hump grew
# by 0.5% a year. $R^2$ is the share of a parameter's variation that its line accounts for, and for
# the hump it is low. Here is our version of the paper's Figure 4, with a dot for each year's fit.

# %% alt="Three parameters for Australian men from 1950 to 1980, with trends to 2020. The accident hump drifts up, the level of senescence falls, mostly after 1970, and XS slips from 10.7 towards 10.1."
axes = figures.plot_trends(trend, ["QA", "QS", "XS"], until=2020)

# %% [markdown]
# Do not read the fall in $Q_S$ alone. $X_S$ fell too, making the climb with age steeper, and by old
# age that takes back about half the gain. Call the trend with a year, and it gives that year's whole
# curve. A life table turns it into a forecast, which we can set beside what happened.


# %%
def e0(rates):
    return ms.Model.from_rates(rates).life_table(method="exponential").expectancy().squeeze()


def forecast(trend, year):
    return e0(trend(year).to_frame(stop=101).set_index("age")["rate"])


# %%
years = [1950, 1970, 1980, 2000, 2020]
outcome = pd.DataFrame({"observed": [e0(men[year]) for year in years]}, index=years)
outcome["eight parameters"] = [forecast(trend, year) for year in years]
outcome.round(1)

# %% [markdown]
# The trend promises 73.7 years in 2020. Australian men reached 81.5, and were far past that forecast
# by 2000. The curve is not to blame. From 1950 to 1970 their life expectancy had gained less than a year,
# and three of our four points lie in that stagnation. Then deaths in middle and old age began a long
# fall, of which 1980 was the first sign.
#
# ## Two parameters and a standard
#
# Would fewer parameters have been safer? The paper suggests **Brass's logit system**. It borrows the
# shape from a *standard* life table, as [lesson 10](10-logit-system.ipynb) did for migration. Take
# half the log odds of having died by age $x$,
#
# $$ Y(x) = \tfrac12 \ln \frac{1 - l(x)}{l(x)}. $$
#
# Brass noticed that the logits of two life tables lie close to a straight line,
# $Y(x) = \alpha + \beta\,Y_s(x)$. Let 1950 be the standard. With a constant rate within each group,
# $l(x)$ is $e$ to the minus the gross rate so far.

# %%
widths = np.diff(men.index)
alive = np.exp(-men.iloc[:-1].mul(widths, axis=0).cumsum()).set_axis(men.index[1:])
Y = np.log((1 - alive) / alive) / 2
beta, alpha = np.polyfit(Y[1950], Y[1980], 1)
round(alpha, 2), round(beta, 2)

# %% alt="The logits of 1980 against those of 1950, one point for each age from 1 to 100. They lie close to a straight line, parallel to the line of no change and below it."
ax = figures.plot_logits(Y[1950], Y[1980], alpha, beta)

# %% [markdown]
# $\alpha$ is the level. At $-0.32$, it multiplies the odds of being dead at any age by
# $e^{-0.64}$, about a half. $\beta$ is the balance between young and old: above 1 it favours the
# young, and here it has not moved. The library finds the same line. Let us give it all four years,
# and carry $\alpha$ and $\beta$ forward.

# %%
brass = {y: ms.BrassLogit.from_life_table(men[y], standard=men[1950]) for y in fits}
assert np.allclose([brass[1980].alpha, brass[1980].beta], [alpha, beta])
outcome["Brass"] = [forecast(ms.Trend.fit(brass), year) for year in years]
outcome.round(1)

# %% [markdown]
# Two parameters give 77.2 years, which halves the error. Brass's $\alpha$ moves all ages together, so
# it passes some of the children's progress on to the old, and that happened to be right. One trial
# proves little, and both forecasts fall far short. What the method gave us is an assumption plain
# enough to argue with: anyone who saw heart disease in retreat could have said which line to bend.
#
# ## Summary
#
# - A parametrised projection makes its assumptions about a few parameters, and not about every rate.
# - The gross transition rate is the area under any schedule. For mortality, $l(x)$ is $e$ to the minus
#   that area.
# - The Heligman-Pollard curve adds childhood, accidents and senescence. Where there is no clear hump,
#   its parameters stand in for one another, so hold some before comparing years.
# - Brass's system bends a standard life table with a level, $\alpha$, and a tilt, $\beta$.
# - Trends in parameters always give a well-formed schedule. They cannot see a turning point.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Derive.** In middle age the denominator of the senescent term is almost 1. For the men of 1950
# (`fit`), how many years of age does that term take to double?

# %%
answer = None
check("mortality_schedules.doubling", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = fit.schedule.XS * np.log(2)
# ```
#
# $e^{n/X_S} = 2$ gives $n = X_S \ln 2$, or 7.4 years. So halving $Q_S$ is the same as making every
# adult 7.4 years younger, which is why it was worth nearly that much on the slider.
#
# </details>

# %% [markdown]
# **2. Predict, then compute.** Under the curve of 1950, 10.7% of boys reach 85. What share, as a number
# between 0 and 1, would reach it if the death rate were halved at every age?

# %%
answer = None
check("mortality_schedules.survivors", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = np.exp(-gross / 2)
# ```
#
# Halving the gross rate takes the square root of $l(85)$, giving 0.327. The survivors triple, yet
# deaths before 85 fall by only a quarter: most of those spared at one age die at another.
#
# </details>

# %% [markdown]
# **3. Change an assumption.** Use a straight line in $Q_0$ itself, as the paper suggests. The four
# values are in `fits.to_frame()`. In what year do baby boys stop dying?

# %%
answer = None
check("mortality_schedules.no_infant_deaths", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# table = fits.to_frame()
# slope, intercept = np.polyfit(table["year"], table["Q0"], 1)
# answer = -intercept / slope
# ```
#
# In 2006. This is why the paper proposes only *short* extrapolations. The line in logarithms gives 4.5
# per 1,000 for 2020, and the rate turned out to be 3.4. To use straight lines throughout, pass
# `scale="linear"` to `ms.Trend.fit`.
#
# </details>

# %% [markdown]
# ---
# Previous: [10. The logit system](10-logit-system.ipynb) · [Course map](00-start.ipynb) · Next: [12. Fertility, marriage and work](12-fertility-marriage-work.ipynb)
