using SisrPhase.Model;

namespace SisrPhase.Cli.Text;

/// <summary>The kinds of warning that only the tool gives.</summary>
internal static class ToolCodes
{
    public static readonly WarningCode CurveNotConverged = new("curve_not_converged");
    public static readonly WarningCode UndefinedRate = new("undefined_rate");
    public static readonly WarningCode UnusedSetting = new("unused_setting");
    public static readonly WarningCode InputChanged = new("input_changed");
    public static readonly WarningCode ReplayDiffers = new("replay_differs");
    public static readonly WarningCode FileEdited = new("file_edited");
    public static readonly WarningCode GraphCount = new("graph_count");
    public static readonly WarningCode GraphIndex = new("graph_index");
    public static readonly WarningCode GraphTitle = new("graph_title");
    public static readonly WarningCode GraphTitleLine = new("graph_title_line");
    public static readonly WarningCode GraphAbove = new("graph_above");
    public static readonly WarningCode GraphComment = new("graph_comment");
    public static readonly WarningCode GraphSumRow = new("graph_sum_row");
    public static readonly WarningCode GraphCorner = new("graph_corner");
    public static readonly WarningCode GraphLabels = new("graph_labels");
    public static readonly WarningCode GraphSides = new("graph_sides");
    public static readonly WarningCode GraphAlike = new("graph_alike");
    public static readonly WarningCode GraphFraction = new("graph_fraction");
    public static readonly WarningCode GraphMissing = new("graph_missing");
    public static readonly WarningCode GraphUnusedColumns = new("graph_unused_columns");
    public static readonly WarningCode GraphAttributes = new("graph_attributes");
    public static readonly WarningCode GraphType = new("graph_type");
    public static readonly WarningCode GraphDirection = new("graph_direction");
    public static readonly WarningCode GraphUndirected = new("graph_undirected");
    public static readonly WarningCode GraphUnlistedNodes = new("graph_unlisted_nodes");
    public static readonly WarningCode GraphLoneNodes = new("graph_lone_nodes");
    public static readonly WarningCode NoPicture = new("no_picture");
    public static readonly WarningCode NoFigure = new("no_figure");
    public static readonly WarningCode NotThePaper = new("not_the_paper");
}
