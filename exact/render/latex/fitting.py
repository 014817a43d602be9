"""The TeX with which a derivation fits itself to the page, whose width only TeX knows.

Each macro measures the best form of a formula or a table, and falls back on the next.
"""

# Lets a line stretch before it would overflow, or break a short formula.
LOOSE_LINES = r"\tolerance=2000 \emergencystretch=\linewidth \relpenalty=9000 \thickmuskip=5mu"

MACROS = r"""% \exactif{box}{margin}{this if the box fits the line}{otherwise this}
\long\def\exactif#1#2#3#4{\sbox0{#1}%
  \ifdim\wd0>\dimexpr\linewidth-#2\relax\def\exactnext{#4}\else\def\exactnext{#3}\fi\exactnext}
% Formulas: side by side, or one below another, or broken into lines.
\def\exactrow#1{\def\\{\qquad}\def\tab{}#1}
\def\exactstack#1{\def\tab{&}\begin{aligned}#1\end{aligned}}
\def\exactdisplay#1#2{%
  \exactif{$\displaystyle\exactrow{#2}$}{3.5em}
    {\begin{equation}{\exactrow{#2}}\label{#1}\end{equation}}
    {\exactif{$\exactstack{#2}$}{3.5em}
      {\ifdim\ht0>6\baselineskip\exactlines{#1}{#2}\else
        \begin{equation}{\exactstack{#2}}\label{#1}\end{equation}\fi}
      {\exactlines{#1}{#2}}}\ignorespaces}
\def\exactlines#1#2{\par\nobreak\vskip\abovedisplayshortskip\smallskip
  {\leftskip=2.5em \rightskip=0pt plus .5\linewidth \parindent=-1.5em \parskip=\jot
   \lineskiplimit=\jot \lineskip=\jot \binoppenalty=10000 \relpenalty=10000 \exhyphenpenalty=350
   \medmuskip=4mu \clubpenalty=10000 \widowpenalty=10000
   \def\tab{}\def\\{$\par$\displaystyle}\everypar{}%
   \leavevmode\refstepcounter{equation}\label{#1}$\displaystyle#2$%
   \nobreak\hfil\penalty800\quad\null\nobreak\hfill\textup{(\theequation)}\par}%
  \vskip\belowdisplayshortskip\csname @endpetrue\endcsname\csname @doendpe\endcsname}
\def\exacttimes{\discretionary{}{\hbox{${}\times{}$}}{}}
\def\exactfrac#1#2{\exactif{$\displaystyle\frac{#1}{#2}$}{5em}{\frac{#1}{#2}}
  {\exactif{$\displaystyle#2$}{7em}{\frac{1}{#2}\exacttimes\bigl[#1\bigr]}
    {\bigl[#1\bigr]\exacttimes\bigl[#2\bigr]^{-1}}}}
\def\exactsqrt#1{\exactif{$\displaystyle\sqrt{#1}$}{5em}{\sqrt{#1}}{\bigl[#1\bigr]^{1/2}}}
% A table: in the largest type that fits, or else as a paragraph for each row.
\def\exacttable#1#2#3{\par\smallskip\begin{center}\def\tab{&}\def\arraystretch{1.15}%
  \def\exactgrid{\begin{tabular}{@{}#1@{}}\toprule#2\\\midrule#3\bottomrule\end{tabular}}%
  \small\tabcolsep=6pt \exactif\exactgrid{0pt}\exactgrid{%
  \footnotesize\tabcolsep=3pt \exactif\exactgrid{0pt}\exactgrid{%
  \scriptsize\exactif\exactgrid{0pt}\exactgrid{%
  \footnotesize\raggedright\hangindent=1em
  \def\tab{\unskip; }\def\\{\par\hangindent=1em }\exactplain#2\\\smallskip#3}}}%
  \par\smallskip\end{center}}
\def\exactplain{\def\parbox[##1]##2##3{\let\raggedright\relax##3}}"""


def naming(name: str) -> str:
    r"""Return the code that defines `\exactname`, the labels' stem. Each repeat gains a plus."""
    seen = rf"\csname exact seen {name}\endcsname"
    return "\n".join(
        [
            rf"\edef\exactname{{\ifcsname exact seen {name}\endcsname{seen}+\else {name}\fi}}",
            rf"\global\expandafter\let{seen}\exactname",
        ]
    )
