using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>
/// Gives each of many distinct nodes its own spike levels, period and starting states. A full survey of each would cost
/// far more than the network's run, so here a node gets one lane of a pilot.
/// </summary>
/// <param name="usual">The survey of a node that fires, whose levels serve those that do not.</param>
/// <param name="plan">A step and a duration that suit all nodes.</param>
internal sealed class NodeSurvey(Survey usual, PilotPlan plan)
{
    /// <summary>The reader of a node that shows no spikes of its own.</summary>
    public static PhaseReader Borrowing(Survey usual) =>
        new SpikePhaseReader(usual.Period, turn: null)
        {
            Warning = new Warning(
                WarningCode.BorrowedLevels,
                $"{usual.SpikeVariable} shows no clear spikes on its own, so it takes another node's levels, "
                    + "and starts from the file's initial values.",
                $"If it should fire, give {SettingNames.Levels}."
            ),
        };

    /// <summary>For one block of nodes.</summary>
    public IEnumerable<(SpikeRule Rule, PhaseReader Reader)> Of(OdeSystem[] nodes)
    {
        int spike = usual.Spike;
        SpikeLevels[] levels = [.. nodes.Select(node => new SpikeLevels(node, spike))];
        Subject[] Counting(Func<int, SpikeRule> rule) =>
            [.. nodes.Select((node, lane) => new Subject(node, rule(lane)))];

        Subject[] uncounted = Counting(lane => levels[lane].Uncounted);
        Pilot[] looks = Pilot.OfEach(uncounted, plan);
        var quiet = new Lazy<Pilot[]>(() => Pilot.OfEach(uncounted, plan with { IsQuiet = true }));
        Subject[] own = Counting(lane => levels[lane].From(looks[lane], () => quiet.Value[lane].LastingRange));
        Pilot[] counted = Pilot.OfEach(own, plan);
        Pilot[] narrowed = Pilot.OfEach(Counting(lane => SpikeLevels.Narrowed(own[lane].Rule)), plan);
        Turn?[] turns = SpikePhase.RecordedForEach(own, counted, plan);

        (SpikeRule, PhaseReader) Fitted(OdeSystem node, int lane)
        {
            SpikeRate rate = counted[lane].Rate;
            bool hasClearSpikes = rate.IsSteady && levels[lane].Compare(rate, narrowed[lane].Rate) is null;
            if (hasClearSpikes || (rate.IsSteady && !levels[lane].AreFromRange(own[lane].Rule)))
            {
                var reader = new SpikePhaseReader(rate.Period, turns[lane])
                {
                    Warning = Survey.CheckSpikePhase(rate, turns[lane], node.IsNoiseless),
                };

                // All start within one interval. Noise spreads them over a whole burst, but nothing else does.
                PhaseReader ofNode = node.IsNoiseless ? reader : reader.ForNode(starts: null);
                return (own[lane].Rule with { Slow = usual.Rule.Slow }, ofNode);
            }

            return (usual.RuleUnderInput, Borrowing(usual));
        }

        return [.. nodes.Select(Fitted)];
    }
}
