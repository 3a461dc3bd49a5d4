using Somma.Models;

namespace Somma.Appraisal;

/// <summary>The ray density tensor of Kissling (1988), in cells centred on the nodes of a grid.</summary>
/// <param name="Count">How many rays cross each cell.</param>
/// <param name="Areal">The tensor's trace: the length of ray in each cell, in metres.</param>
/// <param name="Angular">Its smaller eigenvalue over its larger: 0 for parallel rays, 1 for rays in all directions.</param>
internal sealed record RayDensity(SectionGrid Count, SectionGrid Areal, SectionGrid Angular);
