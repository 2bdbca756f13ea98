// β, and what repairs do and cost. docs/reliability.md, docs/repairs.md and docs/planning.md say more.

#import "style.typ": *

#let reliability(uses) = [
  == Reliability

  #model("Failure")[
    #let (of-load, of-resistance) = (uses("reliability.load_uncertainty"), uses("reliability.resistance_uncertainty"))
    #let load = if of-load { $theta_S (bold(G) + q_k bold(Q))$ } else { $bold(G) + q_k bold(Q)$ }
    #let domain = if of-resistance { $theta_R thin Omega_k$ } else { $Omega_k$ }
    A load case fails in year $k$ if it lies outside the domain $Omega_k$ of the $(N, M_x, M_y)$ that the section resists
    at the end of that year, or if its permanent part alone does:
    $ #load in.not #domain $
    $bold(G)$ is the permanent part with its factor, and $bold(Q)$ the variable part. The factor $q_k$ is that year’s
    maximum, independent between years and load cases.
    #if of-load [$theta_S$ is the uncertainty on load effects.]
    #if of-resistance [$theta_R$ is the uncertainty on resistance.]
  ]

  #model("Three measures of β", source: [the point-in-time measure is that of #biondini.])[
    With $s_k$ the chance that one sampled member survives all load cases in year $k$, and $"E"$ the mean over members:
    $ P_"point" (k) = "E"[1 - s_k], quad P_"cum" (k) = 1 - "E"[s_1 dots.c s_k], quad
      P_"annual" (k) = (P_"cum" (k) - P_"cum" (k - 1)) / (1 - P_"cum" (k - 1)) $
    $ beta = -Phi^(-1) (P) $
    $Phi$ is the standard normal distribution. In year 0 all three hold the intact point-in-time value. The life ends
    where the chosen measure falls below its target, by linear interpolation.
    #if uses("age") [The remaining life counts from the year of assessment.]
  ]

  #model("Sampling")[
    $s_k$ is integrated exactly over $q_k$. The other inputs are sampled, with more lives near the likely points of
    failure and weights that undo that bias (importance sampling). They are drawn in pairs from strata of lives that
    should fare alike. Where the loads keep their direction, each life meets many levels of the model uncertainties and
    the permanent loads’ factors (line sampling). An input’s share $alpha^2$ follows from how far it lies from its median in the lives that fail.
  ]
]

#let effects = (
  coating: [*A coating* limits the flux through its faces to $h (C_s - C)$ for its life, with $h$ its transfer
    coefficient. Chloride that is inside goes on spreading.],
  replace_concrete: [*Replaced concrete* is sound and free of chloride. A bar stops corroding only if its whole perimeter
    is then below the threshold, and starts again when chloride returns.],
  overlay: [*An overlay* adds concrete without chloride, and any bars of its own. It does not mend the concrete beneath
    it, and its weight is not added to the loads.],
  replace_bars: [*Replaced bars* are whole, at the same centres, and meet the chloride of the concrete around them.],
  add_bars: [*Added bars* are placed in the concrete as it is, with its chloride.],
  cathodic_protection: [*Cathodic protection* cuts the rate of corrosion to the share given, for its life. It moves no
    chloride.],
  chloride_extraction: [*Chloride extraction* removes its share of the chloride within its depth, at once. A bar stops
    corroding only if its whole perimeter is then below the threshold.],
)

#let repairs(uses) = [
  == Repairs

  #model("Effects", source: [these rules are rclife’s own, and have not been compared with repaired structures.])[
    Each repair is simulated in every sampled life. Lost steel stays lost until its bar is replaced. New and old material
    share one plane of strain, as if the member were unloaded for the works, and the state during the works is not checked.
    A repair first shows in β of the year after it.
    #if uses("strategies.interventions.when=target") [
      One that is done when β reaches the target comes in the last whole year before β would fall below it.
    ]
    #if uses("carbonation") [
      Against carbonation, a coating slows the front by the share of gas that it lets through, and new concrete starts a new
      front. Those layers are taken in series, which is exact only below a flat face. A bar stops corroding only if no
      carbonated concrete is left beside it.
    ]
    #list(..effects.pairs().filter(((kind, _)) => uses("strategies.interventions.kind=" + kind)).map(array.last))
  ]

  #model("Cost")[
    Repair $j$ costs $K_j$ in year $t_j$: its fixed price, and those for its treated face, new steel and gain in β. With
    the discount rate $rho$, the present cost is
    #if uses("failure_cost") [
      $ K = sum_j K_j / (1 + rho)^(t_j), quad quad K_"failure" = K_f sum_k (P_"cum" (k) - P_"cum" (k - 1)) / (1 + rho)^k $
      $K_f$ is the cost of a failure, and $K_"failure"$ its expected present cost.
    ] else [$ K = sum_j K_j / (1 + rho)^(t_j) $]
    #if uses("age") [Years count from the assessment here, and what was paid or risked before it is left out.]
    Nothing is credited for life that is left at the horizon.
  ]
]
