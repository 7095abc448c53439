//! The second stage: from the features of some files to an instance in ticks, and the way back.

mod account;
pub(crate) mod along;
pub(crate) mod amounts;
pub(crate) mod assigned;
mod background;
pub(crate) mod capacities;
pub(crate) mod certificate;
mod compass;
mod doubts;
mod extent;
mod figures;
pub(crate) mod frame;
pub(crate) mod layout;
pub(crate) mod links;
mod load;
pub(crate) mod naming;
mod needs;
mod neighbours;
pub(crate) mod network;
pub(crate) mod outline;
mod outside;
mod placed;
pub(crate) mod reaches;
pub(crate) mod route;
pub(crate) mod scalable;
mod sites;
mod sizes;
mod strays;
mod system;
pub(crate) mod table;
mod turning;
mod weights;
mod wide_edges;
mod zones;

pub(crate) use account::describe;
