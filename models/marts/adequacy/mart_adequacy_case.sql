select
    cases.case_id,
    figures.lole_h_per_year,
    figures.lole_d_per_year,
    figures.eens_mwh_per_year,
    figures.elcc_mw,
    figures.elcc_mw / figures.credited_mw as capacity_credit,
    figures.* exclude (case_id, case_key, lole_h_per_year, lole_d_per_year, eens_mwh_per_year, elcc_mw, credit_note),
    nullif(concat_ws(
        ' ',
        figures.credit_note,
        case
            when cases.target_lole_h_per_year is not null and figures.import_scale = 0
                then 'The system is within its target LOLE with no imports at all, so it is left at that.'
        end,
        case
            when figures.hydro_gap > 0.01
                then format(
                    'The hydro schedule may be up to {:.0f} % from the best. Check that reservoir_mwh is in MWh.',
                    100 * figures.hydro_gap
                )
        end,
        case
            when figures.left_out_mw > 0 and cases.existing_wind_mw + cases.existing_solar_mw = 0
                then format(
                    '{:g} MW of wind and solar units are left out: give existing_wind_mw or existing_solar_mw.',
                    figures.left_out_mw
                )
        end
    ), '') as note,
    cases.last_year - cases.first_year + 1 as years,
    {% for index in ['lole_h_per_year', 'lole_d_per_year', 'eens_mwh_per_year'] %}
        simulated.{{ index }} as simulated_{{ index }},
        simulated.se_{{ index }},
    {% endfor %}
    simulated.shortfall_d_per_year,
    simulated.se_shortfall_d_per_year,
    simulated.shortfalls_per_year,
    simulated.se_shortfalls_per_year,
    simulated.shortfall_length_h,
    simulated.se_shortfall_length_h,
    simulated.longest_shortfall_h,
    simulated.drawn_years,
    cases.* exclude (case_id, import_scale, market_timezone)
from {{ ref('int_system_cases') }} as cases
inner join {{ case_output('eng_adequacy', 'figures') }} as figures on cases.case_id = figures.case_id
left join {{ case_output('eng_outages', 'figures') }} as simulated on cases.case_id = simulated.case_id
order by cases.scenario_row, cases.case_id
